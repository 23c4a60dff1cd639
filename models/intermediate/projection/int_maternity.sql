-- Grain: one row per area, year with fertility rates, and age: what reproduction is found from.
{{ config(materialized='view') }}

with fertility_rates as (
    {{ from_all_data(ref('int_fertility_rates')) }}
),

births as (
    {{ from_all_data(ref('int_births')) }}
),

death_rates as (
    {{ from_all_data(ref('int_death_rates')) }}
),

population as (
    {{ from_all_data(ref('int_population')) }}
),

years as (
    select area, year, coalesce(female / nullif(total, 0), 1 / 2.05) as girl_share
    from (
        select area, year from fertility_rates
        where age = 12
    )
    left join births using (area, year)
)

select
    area, year, age, girl_share,
    if(age between 12 and 55, summed_rate, 0) as fertility_rate,
    if(age between 12 and 55, {{ probability_from_rate('summed_rate') }}, 0) as birth_probability,
    female_death_rate, male_death_rate, female_population, male_population
from years
cross join {{ integers('age', 0, 110) }}
left join fertility_rates using (area, year, age)
{% for sex in ['female', 'male'] %}
    left join (
        select area, year, age, smoothed_death_rate as {{ sex }}_death_rate
        from death_rates
        where sex = '{{ sex }}'
    ) using (area, year, age)
    left join (
        select area, year, age, population as {{ sex }}_population
        from population
        where sex = '{{ sex }}'
    ) using (area, year, age)
{% endfor %}
