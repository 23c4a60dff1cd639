-- Grain: one row per area, series, count, sex and age, from a little below the first age group that
-- must be split. A group's population and width stand on its first age.
{{ config(materialized='view') }}

with groups as (
    select * from {{ ref('int_count_groups') }}
),

grouped_counts as (
    select area, as_of, year, year_fraction, in_old_borders, sex, min(age) as first_group
    from groups
    where {{ is_group() }} and population > 0
    group by all
),

ages as (
    select *, year - age - 1 as cohort
    from grouped_counts
    cross join {{ integers('age', 0, 110) }}
    where age >= first_group - 10
),

births as (
    select area, as_of, year as cohort, total, lead(total) over (partition by area, as_of order by year) as next_total
    from {{ ref('int_births') }}
)

select
    area, as_of, year, year_fraction, in_old_borders, sex, age, population,
    coalesce(age_width, 111 - age) as age_width,
    -- Later in the year, an age holds more of the next cohort.
    (1 - year_fraction) * total + year_fraction * coalesce(next_total, total) as births
from ages
left join groups using (area, as_of, year, year_fraction, in_old_borders, sex, age)
left join births using (area, as_of, cohort)
