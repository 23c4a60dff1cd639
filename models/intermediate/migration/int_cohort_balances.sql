-- Grain: one row per area, series, year, sex and cohort; the oldest takes in all older ones.
-- origin - deaths + net migration + territorial change = the cohort on the next 1 January.
with population as (
    select * from {{ ref('int_population') }}
),

cohort_deaths as (
    {{ deaths_by_cohort() }}
),

starts as (
    select
        area, as_of, year, sex, year - least(age + 1, 110) as cohort, {{ strict_sum('population') }} as start_population
    from population
    group by all
),

ends as (
    select
        area, as_of, year - 1 as year, sex,
        population.year - 1 - age as cohort,
        population as end_population,
        closing_population,
        borders_change,
        method
    from population
),

balances as (
    select
        area, as_of, year, sex, cohort, deaths, end_population, closing_population, borders_change, ends.method,
        -- Without births on record, as for a staff, none were born if none died or is left.
        case
            when cohort < year then start_population
            else coalesce(births, if(end_population = 0 and deaths = 0, 0, null))
        end as origin
    from ends
    inner join cohort_deaths using (area, as_of, year, sex, cohort)
    semi join (select * from population where age = 0) using (area, as_of, year, sex)
    left join starts using (area, as_of, year, sex, cohort)
    left join ({{ births_by_sex() }}) using (area, as_of, year, sex)
)

select
    area, as_of, year, sex, cohort, origin, deaths, end_population,
    -- A population carried forward as if closed says nothing about migration.
    if(method = 'carried_without_migration', null, {{ without_rounding_noise('closing_population - origin + deaths') }})
        as net_migration,
    end_population - closing_population as territorial_change
from balances
