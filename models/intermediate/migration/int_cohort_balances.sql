-- Grain: one row per area, year, sex and cohort; the oldest takes in all older ones.
-- origin - deaths + net migration + territorial change = the cohort on the next 1 January.
with population as (
    select * from {{ ref('int_population') }}
),

cohort_deaths as (
    select area, year, sex, cohort, cohort_deaths as deaths from {{ ref('int_deaths') }}
),

births as (
    select * from {{ ref('int_births_by_sex') }}
),

-- Those under a year old on 1 January stand for the year's newborn too, who start from its births.
starts as (
    select area, year, sex, year - least(age + 1, 110) as cohort, {{ strict_sum('population') }} as start_population
    from population
    group by all
    union all
    select area, year, sex, year as cohort, births as start_population
    from population
    left join births using (area, year, sex)
    where age = 0
),

ends as (
    select
        area, year - 1 as year, sex,
        population.year - 1 - age as cohort,
        population as end_population,
        closing_population,
        method
    from population
)

select
    area, year, sex, cohort,
    -- Without births on record, as for a staff, none were born if none died or is left.
    coalesce(start_population, if(cohort = year and end_population = 0 and deaths = 0, 0, null)) as origin,
    deaths, end_population,
    -- A population carried forward as if closed says nothing about migration.
    if(method = 'carried_without_migration', null, {{ without_rounding_noise('closing_population - origin + deaths') }})
        as net_migration,
    end_population - closing_population as territorial_change
from starts
inner join ends using (area, year, sex, cohort)
inner join cohort_deaths using (area, year, sex, cohort)
