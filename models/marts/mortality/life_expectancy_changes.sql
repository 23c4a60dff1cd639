-- Grain: one row per area, sex, pair of years and age group.
with life_tables as (
    select * from {{ ref('abridged_life_tables') }}
    where survivors is not null
),

spans as (
    {{ years_apart(ref('stg_settings')) }}
),

earlier as (
    select
        area, sex, age,
        year as start_year,
        year + years_apart as end_year,
        survivors as first_survivors,
        life_expectancy as first_expectancy
    from life_tables
    cross join spans
),

later as (
    select area, sex, age, year as end_year, survivors as second_survivors, life_expectancy as second_expectancy
    from life_tables
),

pairs as (
    select * from earlier inner join later using (area, sex, end_year, age)
),

parts as (
    {{ split_by_age('pairs', ['area', 'sex', 'start_year', 'end_year']) }}
)

select * from parts
order by area, sex, start_year, end_year, age
