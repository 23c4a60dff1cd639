-- Grain: one row per area, series, 1 January without a count, sex and age.
with intervals as (
    select * from {{ ref('int_count_intervals') }}
),

counts as (
    select * from {{ ref('int_counts') }}
),

survivors as (
    select * from {{ ref('int_cohort_survivors') }}
),

cohort_deaths as (
    {{ deaths_by_cohort() }}
),

recorded_migration as (
    select area, as_of, sex, year, cohort, immigration - emigration as net_flow
    from {{ ref('int_recorded_migration') }}
),

closing_counts as (
    select *
    from counts
    semi join (
        select area, as_of, sex, end_year as year, end_fraction as year_fraction
        from intervals
        where method = 'intercensal'
        union all
        select area, as_of, sex, start_year, start_fraction
        from intervals
        where is_first and start_fraction > 0
    ) using (area, as_of, sex, year, year_fraction)
),

-- A count taken back to the 1 January before it, by adding those who died in between.
counts_at_new_year as (
    select
        area, as_of, sex, year, year_fraction, cohort,
        counted + if(year_fraction = 0 or year - cohort > 110, 0, {{ deaths_before('year_fraction') }}) as population
    from ({{ count_by_cohort('closing_counts', 'closing_population') }})
    left join cohort_deaths using (area, as_of, sex, year, cohort)
    where cohort < year
),

before_first_count as (
    select
        area, as_of, sex, year, cohort,
        population - year_fraction * coalesce(net_flow, 0) as population,
        'carried_back' as method
    from counts_at_new_year
    left join recorded_migration using (area, as_of, sex, year, cohort)
    semi join (
        select *, start_year as year, start_fraction as year_fraction from intervals where is_first
    ) using (area, as_of, sex, year, year_fraction)
),

-- What the next count finds beyond the survivors is migration and error.
closures as (
    select
        area, as_of, sex, start_year, cohort,
        if(year - cohort > 111, 0, population) as found,
        -- A staff has no births on record: a cohort that joined later started from nobody.
        lacks_births and found = 0 as is_empty,
        found - survivors as migration_and_error,
        years_since_start + end_fraction as years_between_counts
    from survivors
    left join (
        select * rename (year_fraction as end_fraction) from counts_at_new_year
    ) using (area, as_of, sex, year, end_fraction, cohort)
    where method = 'intercensal' and year = end_year
),

intercensal as (
    select
        area, as_of, sex, year, cohort, method,
        if(
            is_empty and deaths_so_far = 0, 0,
            survivors + migration_and_error * years_since_start / years_between_counts
        ) as population
    from survivors
    inner join closures using (area, as_of, sex, start_year, cohort)
    where year <= last_estimate
),

carried_forward as (
    select
        area, as_of, sex, year, cohort,
        survivors + sum(coalesce(net_flow, 0) * if(year = start_year + 1, 1 - start_fraction, 1)) over (
            partition by area, as_of, sex, cohort order by year
        ) as population,
        if(
            count(net_flow) over (partition by area, as_of, sex, year) > 0,
            'carried_forward', 'carried_without_migration'
        ) as method
    from survivors
    left join (select * replace (year + 1 as year) from recorded_migration) using (area, as_of, sex, year, cohort)
    where survivors.method = 'carried_forward'
),

along_cohorts as (
    select
        area, as_of, sex, year,
        least(year - cohort - 1, 110) as age,
        method,
        {{ strict_sum('population') }} as population
    from (
        select * from before_first_count
        union all by name
        select * from intercensal
        union all by name
        select * from carried_forward
    )
    group by all
),

-- Counts at most a year apart, such as mid-year estimates, are joined age by age.
interpolated as (
    select
        intervals.area, intervals.as_of, intervals.sex, end_year as year, earlier.age, intervals.method,
        earlier.population + (later.closing_population - earlier.population)
        * (1 - start_fraction) / (1 - start_fraction + end_fraction) as population
    from intervals
    inner join counts as earlier
        on (intervals.area, intervals.as_of, intervals.sex, start_year, start_fraction)
            = (earlier.area, earlier.as_of, earlier.sex, earlier.year, earlier.year_fraction)
    inner join counts as later
        on (intervals.area, intervals.as_of, intervals.sex, end_year, end_fraction, earlier.age)
            = (later.area, later.as_of, later.sex, later.year, later.year_fraction, later.age)
    where intervals.method = 'interpolated' and last_estimate > start_year
),

estimates as (
    select area, as_of, year, sex, age, {{ at_least_zero('population') }} as population, method
    from (
        select * from along_cohorts
        union all by name
        select * from interpolated
    )
    -- A year without the deaths to estimate it has no rows, rather than 111 unknown ones.
    qualify count(population) filter (age between 1 and 100) over (partition by area, as_of, year, sex) > 50
),

-- Where the office gives that day's total without ages, the estimate only shares it out.
given_totals as (
    select area, year, sex as given_sex, {{ exact_sum('value') }} as given
    from {{ ref('int_area_figures') }}
    semi join (
        select area, kind, year from {{ ref('int_coverage') }}
        where kind = 'population' and date is null
        group by all
        having count(*) = 1
            and bool_and(not is_by_age and total is not null and of_unknown_sex = 0 and has_unsexed = (sexes = 0))
    ) using (area, kind, year)
    where date is null
    group by all
),

scales as (
    select
        area, as_of, year,
        unnest(list(distinct sex)) as scaled_sex,
        any_value(given) / nullif({{ exact_sum('population') }}, 0) as scale
    from estimates
    inner join given_totals using (area, year)
    where given_sex in (sex, 'total')
    group by area, as_of, year, given_sex
    having count(population) = if(given_sex = min(sex), 111, 222)
)

select estimates.* replace (population * coalesce(scale, 1) as population)
from estimates
left join (select * rename (scaled_sex as sex) from scales) using (area, as_of, year, sex)
