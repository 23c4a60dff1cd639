-- Grain: one row per area, base year, year with a population, sex and age: all that a projection or
-- a forecast from the base year may see. Net migration is by the age reached at the year's end.
{{ config(materialized='view') }}

with populations as (
    select area, base_year, as_of, year, sex, age, population
    from {{ ref('int_forecast_bases') }}
    inner join {{ ref('int_population') }} using (area, as_of)
    where sex <> 'total'
        and year <= base_year
        and (year = base_year or (area, year) not in (
            select (area, year) from {{ ref('int_faulty_years') }} where has_no_rates
        ))
        and year >= least(coalesce({{ setting('first_year') }}, base_year - 40), base_year - 1)
),

migration as (
    select area, as_of, year, sex, year - cohort as age, net_migration
    from {{ ref('int_cohort_balances') }}
),

fertility as (
    select
        area, as_of, year, 'female' as sex, age,
        coalesce(births, summed_rate * exposure) as births_by_mother,
        summed_rate as fertility_rate
    from {{ ref('int_fertility_rates') }}
),

fertile_years as (
    select area, as_of, year, sex, true as has_fertility from fertility where age = 12
)

select
    area, base_year, year, sex, age, population, deaths, exposure, smoothed_death_rate, net_migration,
    if(age = 0, births, null) as births,
    if(has_fertility and age not between 12 and 55, 0, births_by_mother) as births_by_mother,
    if(has_fertility and age not between 12 and 55, 0, fertility_rate) as fertility_rate
from populations
left join {{ ref('int_death_rates') }} using (area, as_of, year, sex, age)
left join migration using (area, as_of, year, sex, age)
left join fertility using (area, as_of, year, sex, age)
left join fertile_years using (area, as_of, year, sex)
left join ({{ births_by_sex() }}) using (area, as_of, year, sex)
