-- Grain: one row per area, scenario, year, sex and five-year group up to 110, observed or projected.
with population as (
    select area, scenario, year, sex, age, population, year >= base_year or scenario = '' as may_start_span
    from {{ ref('int_population') }}
    inner join {{ ref('int_ageing_histories') }} using (area, as_of)
    where year >= first_year and year < base_year
    union all
    select area, scenario, year, sex, age, population, true
    from {{ ref('projection') }}
),

groups as (
    select
        area, scenario, year, sex, may_start_span,
        age // 5 * 5 as age,
        {{ strict_sum('population', exact_sum) }} as population,
        {{ exact_sum('(population.age + 0.5) * population.population') }} as years_lived
    from population
    group by area, scenario, year, sex, may_start_span, age // 5
)

select *
from groups
window whole as (partition by area, scenario, year, sex)
qualify count(population) over whole = count(*) over whole
