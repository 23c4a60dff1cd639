-- Grain: one row per area, series, sex, count, cohort and later 1 January up to the next count:
-- the cohort as counted, or as born, less its deaths since. Migration is not yet in it.
with intervals as (
    select *
    from {{ ref('int_count_intervals') }}
    semi join {{ ref('int_deaths') }} using (area, as_of, sex)
    where method in ('intercensal', 'carried_forward') and last_estimate > start_year
),

start_counts as (
    select *
    from {{ ref('int_counts') }}
    semi join (
        select *, start_year as year, start_fraction as year_fraction from intervals
    ) using (area, as_of, sex, year, year_fraction)
),

start_cohorts as (
    select * rename (year as start_year, year_fraction as start_fraction)
    from ({{ count_by_cohort('start_counts', 'population') }})
),

cohort_deaths as (
    {{ deaths_by_cohort() }}
),

cohorts as (
    select *, unnest(range(start_year - 111, end_year))::integer as cohort
    from intervals
),

origins as (
    select
        cohorts.*,
        case
            when cohorts.cohort < start_year then counted
            when cohorts.cohort = start_year
                then (1 - cohorts.start_fraction) * births + if(cohorts.start_fraction > 0, counted, 0)
            else births
        end as origin
    from cohorts
    left join start_cohorts using (area, as_of, sex, start_year, start_fraction, cohort)
    left join (select * rename (year as cohort) from ({{ births_by_sex() }})) using (area, as_of, sex, cohort)
),

cohort_years as (
    select *, unnest(range(greatest(cohort, start_year), end_year))::integer as year
    from origins
),

losses as (
    select
        cohort_years.*,
        case
            when year - cohort > 110 then 0
            when year > start_year then deaths
            else (1 - start_fraction ** 2) * lower_deaths + (1 - start_fraction) ** 2 * upper_deaths
        end as deaths,
        -- The time that the cohort spent in the year, after the count or its birth.
        case
            when year = start_year and cohort = start_year then (1 - start_fraction ** 2) / 2
            when year = start_year then 1 - start_fraction
            when year = cohort then 0.5
            else 1
        end as years_lived
    from cohort_years
    left join cohort_deaths using (area, as_of, sex, year, cohort)
)

select
    area, as_of, sex, start_year, start_fraction, end_year, end_fraction, last_estimate, method,
    cohort,
    year + 1 as year,
    origin is null and cohort >= start_year as lacks_births,
    if(bool_and(deaths is not null) over so_far, sum(deaths) over so_far, null) as deaths_so_far,
    origin - deaths_so_far as survivors,
    sum(years_lived) over so_far as years_since_start
from losses
window so_far as (partition by area, as_of, sex, start_year, cohort order by losses.year)
