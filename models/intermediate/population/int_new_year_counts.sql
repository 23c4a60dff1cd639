-- Grain: one row per area, 1 January with a count, sex and age.
{{ config(materialized='replaced_view') }}

with counts as (
    select * from {{ ref('int_counts') }}
),

border_crossings as (
    select area, sex, end_year as year, end_fraction as year_fraction, crosses_borders
    from {{ ref('int_count_intervals') }}
    where crosses_borders
)

select
    area, year, sex, age, population, method, group_age, never_married_share, borders_change,
    -- A register that moved its borders without counting the old ones leaves last year's end unknown.
    if(crosses_borders, null, closing_population) as closing_population
from counts
left join border_crossings using (area, sex, year, year_fraction)
where year_fraction = 0
