-- Grain: one row per area, series, year, sex and age, counted or estimated.
{{ config(materialized='view') }}

select
    area, as_of, year, sex, age, population, method, group_age, never_married_share, borders_change,
    -- A register that moved its borders without counting the old ones leaves last year's end unknown.
    if(crosses_borders, null, closing_population) as closing_population
from {{ ref('int_counts') }}
left join (
    select area, as_of, sex, end_year as year, end_fraction as year_fraction, crosses_borders
    from {{ ref('int_count_intervals') }}
    where crosses_borders
) using (area, as_of, sex, year, year_fraction)
where year_fraction = 0
union all by name
select *, false as borders_change, population as closing_population
from {{ ref('int_estimated_population') }}
