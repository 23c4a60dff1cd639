-- Grain: one row per area, year, sex, comparison and age group.
{{ config(tags=['across_areas']) }}

with life_tables as not materialized (
    select area, year, sex, age, survivors, life_expectancy from {{ ref('abridged_life_tables') }}
    where survivors is not null
),

areas as (
    select * from {{ ref('areas') }}
),

own_tables as (
    select
        area, year, sex, age, 'male' as compared_with, area as other_area, 'male' as other_sex,
        survivors as second_survivors, life_expectancy as second_expectancy
    from life_tables
    where sex = 'female'
    union all
    select
        area, year, sex, age, 'parent' as compared_with, parent as other_area, sex as other_sex,
        survivors as second_survivors, life_expectancy as second_expectancy
    from life_tables
    inner join areas using (area)
    where parent is not null
),

other_tables as (
    select
        area as other_area, year, sex as other_sex, age,
        survivors as first_survivors, life_expectancy as first_expectancy
    from life_tables
),

pairs as (
    select * from own_tables inner join other_tables using (other_area, year, other_sex, age)
),

parts as (
    {{ split_by_age('pairs', ['area', 'year', 'sex', 'compared_with']) }}
)

select * from parts
order by area, year, sex, compared_with, age
