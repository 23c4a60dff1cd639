-- Grain: one row per area, series, sex, cohort and year, from age 70, for the cohorts that are
-- extinct or nearly so on the last 1 January that follows a year of deaths.
with population as (
    select * from {{ ref('int_new_year_population') }} where age >= 75
),

cohort_deaths as (
    {{ deaths_by_cohort() }}
),

-- Counts that reach 110 by single age need no rebuilding, unless the user asks for it.
series as (
    select area, as_of, sex, max(year) filter (borders_change or closing_population is null) as borders_since
    from population
    group by area, as_of, sex
    having bool_or(method = 'ungrouped') or {{ setting('old_ages') }} = 'rebuilt'
),

last_years as (
    select area, as_of, sex, borders_since, max(year) as last_year
    from population
    inner join series using (area, as_of, sex)
    semi join (
        select area, as_of, sex, year + 1 as year from cohort_deaths where year - cohort = 90
    ) using (area, as_of, sex, year)
    where age = 90 and method not like 'carried%'
    group by all
),

last_population as (
    select
        area, as_of, sex, last_year, borders_since, age, population,
        -- Survivor ratios run down to 90, or to an open group that starts below it.
        greatest(least(coalesce(max(group_age) filter (age = 110) over whole, 90), 90), 80) as lowest_age
    from population
    inner join last_years using (area, as_of, sex)
    where year = last_year
    window whole as (partition by area, as_of, sex)
),

official as (
    select
        area, as_of, sex, last_year, borders_since, lowest_age,
        {{ exact_sum('population') }} as official_population
    from last_population
    where age >= lowest_age
    group by all
    having count(population) = count(*)
)

select
    official.* exclude (borders_since),
    year,
    cohort,
    last_year - cohort - 1 as last_age,
    deaths
from cohort_deaths
inner join official using (area, as_of, sex)
where year < last_year
    and year >= coalesce(borders_since, 0)
    and year - cohort > 70
    and last_age >= lowest_age
