-- Grain: one row per area, base year, year with a population, sex and age: all that a projection or
-- a forecast from the base year may see. Net migration is by the age reached at the year's end.
-- What is said of a whole year stands on its row of girls aged 0.
with bases as (
    select area as loaded_area, series as area, base_year from {{ ref('int_forecast_bases') }}
),

population as (
    select * from {{ ref('int_population') }}
),

death_rates as (
    select * from {{ ref('int_death_rates') }}
),

migration as (
    select area, year, sex, year - cohort as age, net_migration from {{ ref('int_cohort_balances') }}
),

fertility as (
    select area, year, 'female' as sex, age, summed_rate from {{ ref('int_fertility_rates') }}
),

births as (
    select * from {{ ref('int_births_by_sex') }}
),

evidence as (
    select
        area as loaded_area, year, 'female' as sex, 0 as age,
        recorded_migration, break_reason, break_known_from, is_shared_step
    from {{ ref('int_migration_evidence') }}
),

-- A count is in the exposure of the year before it too.
years_with_errors as (
    select area as loaded_area, unnest(if(kind = 'population', [year - 1, year], [year])) as year
    from {{ ref('int_figure_errors') }}
    where spoils_rates
),

settings as (
    select first_year from {{ ref('stg_settings') }}
),

spans as (
    select
        bases.*,
        unnest(range(least(coalesce(first_year, base_year - 40), base_year - 1), base_year + 1))::integer as year
    from bases
    cross join settings
),

years as (
    select spans.*
    from spans
    anti join years_with_errors as spoilt
        on spans.loaded_area = spoilt.loaded_area and spans.year = spoilt.year and spans.year < base_year
),

fertile_years as (
    select area, year, sex, true as has_fertility
    from fertility
    where age = 12
)

select
    loaded_area as area, base_year, year, sex, age, population, deaths, exposure, smoothed_death_rate, net_migration,
    if(age = 0, births, null) as births,
    if(has_fertility and age not between 12 and 55, 0, summed_rate) as fertility_rate,
    recorded_migration,
    if(break_known_from <= base_year, break_reason, null) as break_reason,
    is_shared_step
from years
inner join population using (area, year)
left join death_rates using (area, year, sex, age)
left join migration using (area, year, sex, age)
left join fertility using (area, year, sex, age)
left join fertile_years using (area, year, sex)
left join births using (area, year, sex)
left join evidence using (loaded_area, year, sex, age)
where sex <> 'total'
