-- Grain: one row per area, 1 January, sex and age from 80 that is rebuilt from deaths.
-- Old ages are known better from the deaths that follow than from any count or curve.
with counted as (
    select * from {{ ref('int_new_year_counts') }}
    where age >= 75
),

estimated as (
    select * from {{ ref('int_estimated_population') }}
    where age >= 75
),

cohort_deaths as (
    select area, sex, year, cohort, cohort_deaths as deaths
    from {{ ref('int_deaths') }}
    where age > 70
),

area_methods as (
    select area as loaded_area, old_ages from {{ ref('area_methods') }}
),

series as (
    select area, loaded_area from {{ ref('int_series') }}
),

population as (
    select * from counted
    union all by name
    select * from estimated
),

methods as (
    select area, old_ages from series inner join area_methods using (loaded_area)
),

-- Counts that reach 110 by single age need no rebuilding, unless the user asks for it.
populations_to_rebuild as (
    select area, sex, coalesce(max(year) filter (borders_change or closing_population is null), 0) as borders_since
    from population
    inner join methods using (area)
    group by area, sex
    having bool_or(method = 'ungrouped' or old_ages = 'rebuilt')
),

years_after_deaths as (
    select area, sex, year + 1 as year
    from cohort_deaths
    where year - cohort = 90
),

last_years as (
    select area, sex, borders_since, max(year) as year
    from population
    inner join populations_to_rebuild using (area, sex)
    semi join years_after_deaths using (area, sex, year)
    where age = 90 and method not like 'carried%'
    group by all
),

last_population as (
    select
        area, sex, year as last_year, borders_since, age, population,
        -- Survivor ratios run down to 90, or to an open group that starts below it.
        greatest(least(coalesce(max(group_age) filter (age = 110) over (partition by area, sex), 90), 90), 80)
            as lowest_age
    from population
    inner join last_years using (area, sex, year)
),

official as (
    select area, sex, last_year, borders_since, lowest_age, {{ exact_sum('population') }} as official_population
    from last_population
    where age >= lowest_age
    group by all
    having count(population) = count(*)
),

oldest_cohorts as (
    select official.*, year, cohort, deaths, last_year - cohort - 1 as last_age
    from cohort_deaths
    inner join official using (area, sex)
    where year between borders_since and last_year - 1 and last_age >= lowest_age
),

recent_deaths as (
    select
        area, sex, last_year, lowest_age, official_population,
        list({ 'age': last_age, 'years_back': last_year - year, 'deaths': deaths }) as cells
    from oldest_cohorts
    where year >= last_year - 10
    group by all
),

still_alive as (
    select
        area, sex, last_year,
        unnest(survivors_by_ratio(cells, lowest_age, official_population), recursive := true)  -- noqa: AL03
    from recent_deaths
),

living_cohorts as (
    select area, sex, last_year - age - 1 as cohort, alive from still_alive
),

-- P(x, t) = P(x + 1, t + 1) + the cohort's deaths in year t.
cohorts_backwards as (
    select
        area, sex, year,
        year - cohort - 1 as age,
        if(
            count(deaths) over later_years = least(last_year, cohort + 111) - year,
            sum(deaths) over later_years + if(cohort + 111 < last_year, 0, alive),
            null
        ) as rebuilt,
        if(alive > 0, 'survivor_ratio', 'extinct_cohort') as rebuilt_by
    from oldest_cohorts
    left join living_cohorts using (area, sex, cohort)
    window later_years as (partition by area, sex, cohort order by year desc)
),

rebuilt_ages as (
    select * from cohorts_backwards
    where age >= 80
    union all
    -- Deaths at 110 and over are all counted with the cohort that was 109.
    select area, sex, year, 110 as age, 0 * rebuilt as rebuilt, rebuilt_by from cohorts_backwards
    where cohorts_backwards.age = 109
    union all
    select area, sex, last_year, age, alive, 'survivor_ratio' as rebuilt_by from still_alive
),

candidates as (
    select area, sex, year, age, group_age, method, population, rebuilt, rebuilt_by
    from population
    semi join official using (area)
    left join rebuilt_ages using (area, sex, year, age)
    where age >= 80
),

-- Within a group, the deaths give the shape and the count gives the total.
groups as (
    select
        area, sex, year, group_age,
        if(
            group_age >= 80 and count(rebuilt) = count(*),
            {{ exact_sum('population') }} / nullif({{ exact_sum('rebuilt') }}, 0),
            null
        ) as scale
    from candidates
    where method = 'ungrouped'
    group by area, sex, year, group_age
),

counts_in_groups as (
    select distinct area, sex, year, true as is_in_groups
    from groups
    where group_age <= 85
)

select
    area, year, sex, age, rebuilt_by,
    rebuilt * if(old_ages <> 'given' and is_in_groups is null, 1, scale) as rebuilt_population
from candidates
inner join methods using (area)
left join groups using (area, sex, year, group_age)
left join counts_in_groups using (area, sex, year)
where rebuilt_population is not null
