-- Grain: one row per area, 1 January without a count, sex and age.
-- A cohort is what was counted or born, less its deaths since, plus its share of what the next count
-- finds beyond that.
with intervals as (
    select * from {{ ref('int_count_intervals') }}
),

counted_cohorts as (
    select * from {{ ref('int_counted_cohorts') }}
),

cohort_deaths as (
    select area, sex, year, cohort, lower_deaths, upper_deaths_below as upper_deaths, cohort_deaths as deaths
    from {{ ref('int_deaths') }}
),

births as (
    select area, sex, year as cohort, births from {{ ref('int_births_by_sex') }}
),

recorded_migration as (
    select area, sex, year, cohort, immigration - emigration as net_flow from {{ ref('int_recorded_migration') }}
),

interpolated as (
    select * from {{ ref('int_interpolated_population') }}
),

given_totals as (
    select * from {{ ref('int_given_totals') }}
),

cohorts as (
    select *, unnest(range(start_year - 111, end_year))::integer as cohort
    from intervals
    where method in ('intercensal', 'carried_forward') and last_estimate > start_year
),

start_counts as (
    select area, sex, year as start_year, year_fraction as start_fraction, cohort, counted from counted_cohorts
),

with_deaths as (
    select distinct area, sex from cohort_deaths
),

cohort_years as (
    select
        cohorts.*,
        case
            when cohort < start_year then counted
            when cohort = start_year then (1 - start_fraction) * births + if(start_fraction > 0, counted, 0)
            else births
        end as origin,
        unnest(range(greatest(cohort, start_year), end_year))::integer as year
    from cohorts
    semi join with_deaths using (area, sex)
    left join start_counts using (area, sex, start_year, start_fraction, cohort)
    left join births using (area, sex, cohort)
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
    left join cohort_deaths using (area, sex, year, cohort)
),

survivors as (
    select
        area, sex, start_year, start_fraction, end_year, end_fraction, last_estimate, method, cohort,
        year + 1 as year,
        origin is null and cohort >= start_year as lacks_births,
        if(bool_and(deaths is not null) over so_far, sum(deaths) over so_far, null) as deaths_so_far,
        origin - deaths_so_far as survivors,
        sum(years_lived) over so_far as years_since_start
    from losses
    window so_far as (partition by area, sex, start_year, cohort order by losses.year)
),

-- A count taken back to the 1 January before it, by adding those who died in between.
counts_at_new_year as (
    select
        area, sex, year, year_fraction as end_fraction, cohort,
        closing_count + if(
            year_fraction = 0 or year - cohort > 110, 0,
            year_fraction ** 2 * lower_deaths + (2 * year_fraction - year_fraction ** 2) * upper_deaths
        ) as population
    from counted_cohorts
    left join cohort_deaths using (area, sex, year, cohort)
    where cohort < year
),

-- What the next count finds beyond the survivors is migration and error.
closures as (
    select
        area, sex, start_year, cohort,
        if(year - cohort > 111, 0, population) as found,
        -- A staff has no births on record: a cohort that joined later started from nobody.
        lacks_births and found = 0 as is_empty,
        found - survivors as migration_and_error,
        years_since_start + end_fraction as years_between_counts
    from survivors
    left join counts_at_new_year using (area, sex, year, end_fraction, cohort)
    where method = 'intercensal' and year = end_year
),

first_counts as (
    select area, sex, start_year as year, start_fraction as end_fraction
    from intervals
    where is_first and start_fraction > 0
),

last_years_migration as (
    select area, sex, year + 1 as year, cohort, net_flow from recorded_migration
),

along_cohorts as (
    select
        area, sex, year, cohort, method,
        if(
            is_empty and deaths_so_far = 0, 0,
            survivors + migration_and_error * years_since_start / years_between_counts
        ) as population
    from survivors
    inner join closures using (area, sex, start_year, cohort)
    where year <= last_estimate
    union all
    select
        area, sex, year, cohort,
        'carried_back' as method,
        population - end_fraction * coalesce(net_flow, 0) as population
    from counts_at_new_year
    semi join first_counts using (area, sex, year, end_fraction)
    left join recorded_migration using (area, sex, year, cohort)
    union all
    select
        area, sex, year, cohort,
        if(
            count(net_flow) over (partition by area, sex, year) > 0, 'carried_forward', 'carried_without_migration'
        ) as method,
        survivors + sum(coalesce(net_flow, 0) * if(year = start_year + 1, 1 - start_fraction, 1)) over (
            partition by area, sex, cohort order by year
        ) as population
    from survivors
    left join last_years_migration using (area, sex, year, cohort)
    where survivors.method = 'carried_forward'
),

by_age as (
    select area, sex, year, least(year - cohort - 1, 110) as age, method, {{ strict_sum('population') }} as population
    from along_cohorts
    group by all
    union all by name
    select * from interpolated
),

-- A year without the deaths to estimate it has no rows, rather than 111 unknown ones.
estimates as (
    select area, year, sex, age, method, {{ at_least_zero('population') }} as estimate
    from by_age
    qualify count(population) filter (age between 1 and 100) over (partition by area, year, sex) > 50
),

-- Where the office gives that day's total without ages, the estimate only shares it out.
scales as (
    select
        area, year,
        unnest(list(distinct estimates.sex)) as sex,
        any_value(given) / nullif({{ exact_sum('estimate') }}, 0) as scale
    from estimates
    inner join given_totals using (area, year)
    where given_sex in (estimates.sex, 'total')
    group by area, year, given_sex
    having count(estimate) = if(given_sex = min(estimates.sex), 111, 222)
)

select
    area, year, sex, age, method,
    estimate * coalesce(scale, 1) as population,
    population as closing_population,
    false as borders_change
from estimates
left join scales using (area, year, sex)
