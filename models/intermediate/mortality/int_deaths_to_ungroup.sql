-- Grain: one row per area, series, year, sex and age, from a little below the first age group that
-- must be split. A group's deaths and width stand on its first age.
{{ config(materialized='view') }}

with groups as (
    select * from {{ ref('int_death_groups') }}
),

grouped_years as (
    select area, as_of, year, sex, min(age) as first_group
    from groups
    where is_group and deaths > 0
    group by all
),

cells as (
    select
        area, as_of, year, sex, age,
        if(bool_or(is_group), max(if(is_group, coalesce(age_width, 111 - age), 1)), 1) as age_width,
        {{ strict_sum('deaths') }} as deaths
    from groups
    semi join grouped_years using (area, as_of, year, sex)
    group by area, as_of, year, sex, age
),

-- The counts at the year's ends and within it show the sizes of the cohorts.
at_risk as (
    select area, as_of, sex, age, year - is_end as year, {{ exact_sum('population') }} / count(*) as population
    from {{ ref('int_counts') }}
    cross join {{ integers('is_end', 0, 1) }}
    where (is_end = 0 or year_fraction = 0) and area in (select area from grouped_years)
    group by all
)

select area, as_of, year, sex, age, age_width, deaths, population
from grouped_years
cross join {{ integers('age', 0, 110) }}
left join cells using (area, as_of, year, sex, age)
left join at_risk using (area, as_of, year, sex, age)
where age >= first_group - 10
