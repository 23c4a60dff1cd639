-- Grain: one row per area, year, sex and age of an open group that the survival curve splits.
with split as (
    select * from {{ ref('int_split_deaths') }}
    where age >= 45
),

area_methods as (
    select area as loaded_area, open_age_curve_from from {{ ref('area_methods') }}
),

series as (
    select * from {{ ref('int_series') }}
),

triangles as (
    {{ for_each_series('split', 'series') }}
),

open_groups as (
    select
        area, year, sex,
        min(age) as open_age,
        {{ strict_sum('open_lower_deaths + open_upper_deaths') }} > 0 as has_deaths,
        arg_min(open_lower_deaths = 0, age) as starts_at_upper
    from triangles
    inner join series using (area)
    inner join area_methods using (loaded_area)
    where is_open
    group by area, year, sex
    having open_age >= any_value(open_age_curve_from)
),

ages_below as (
    select triangles.*, open_age, lower_deaths + upper_deaths as deaths
    from triangles
    inner join open_groups using (area, year, sex)
    where age between open_age - 25 and open_age - 1
),

-- The curve needs 25 single ages, and enough deaths in the last 20 to outweigh their noise.
fitted_years as (
    select area, year, sex, open_age
    from ages_below
    group by all
    having count(deaths) filter (method <> 'ungrouped') = 25 and sum(deaths) filter (age >= open_age - 20) >= 500
),

-- A cohort's size shows in its deaths at five ages below the open one, against the five cohorts around it.
after_birthday as (
    select area, year, sex, age - 1 as age, lower_deaths as after_birthday from ages_below
),

cohort_ratios as (
    select
        area, sex, age,
        year - age - 1 as cohort,
        upper_deaths + after_birthday as cohort_deaths,
        cohort_deaths / nullif(avg(cohort_deaths) over around, 0) as ratio
    from ages_below
    inner join after_birthday using (area, year, sex, age)
    semi join fitted_years using (area, sex)
    window around as (partition by area, sex, age order by year range between 2 preceding and 2 following)
    qualify count(cohort_deaths) over around = 5 and cohort_deaths > 0
),

open_ages as (
    select distinct area, sex, open_age from fitted_years
),

cohort_sizes as (
    select area, sex, open_age, cohort, 1 + {{ exact_sum('ratio - 1') }} / 5 as cohort_size
    from open_ages
    inner join cohort_ratios using (area, sex)
    where age between open_age - 6 and open_age - 2
    group by all
),

fitted_ages as (
    select *, unnest(range(open_age - 25, 132))::integer as age, year - age as cohort from fitted_years
),

schedules as (
    select
        area, year, sex, open_age,
        list({
            'age': age,
            'deaths': if(age < open_age, lower_deaths + upper_deaths, open_lower_deaths + open_upper_deaths),
            'cohort_size': coalesce(cohort_size, 1)
        }) as cells
    from fitted_ages
    left join triangles using (area, year, sex, age)
    left join cohort_sizes using (area, sex, open_age, cohort)
    group by all
)

select area, year, sex, unnest(open_age_curve(cells, open_age, starts_at_upper), recursive := true)  -- noqa: AL03
from schedules
inner join open_groups using (area, year, sex, open_age)
where has_deaths
