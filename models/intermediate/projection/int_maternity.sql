-- Grain: one row per area, year with fertility rates, and age: what reproduction is found from.
with fertility_rates as (
    select * from {{ ref('fertility_rates') }}
),

mortality_rates as (
    select * from {{ ref('mortality_rates') }}
),

population as (
    select * from {{ ref('population') }}
),

births as (
    select * from {{ ref('int_births') }}
),

years as (
    select area, year, coalesce(female / nullif(total, 0), standard_girl_share()) as girl_share
    from fertility_rates
    left join births using (area, year)
    where age = 12
),

death_rates as (
    select
        area, year, age,
        max(smoothed_death_rate) filter (sex = 'female') as female_death_rate,
        max(smoothed_death_rate) filter (sex = 'male') as male_death_rate
    from mortality_rates
    where sex <> 'total'
    group by all
),

persons as (
    select
        area, year, age,
        max(population) filter (sex = 'female') as female_population,
        max(population) filter (sex = 'male') as male_population
    from population
    group by all
),

ages as (
    {{ integers('age', 0, 110) }}
)

select
    area, year, age, girl_share,
    if(age between 12 and 55, summed_rate, 0) as fertility_rate,
    if(age between 12 and 55, {{ probability_from_rate('summed_rate') }}, 0) as birth_probability,
    female_death_rate, male_death_rate, female_population, male_population
from years
cross join ages
left join fertility_rates using (area, year, age)
left join death_rates using (area, year, age)
left join persons using (area, year, age)
