-- Grain: one row per area, year, sex and age from 0 to 110, on 1 January.
-- Yearly counts by single age come through as they are: the two repairs have no rows for them.
with counted as (
    select * from {{ ref('int_new_year_counts') }}
),

estimated as (
    select * from {{ ref('int_estimated_population') }}
),

rebuilt as (
    select * from {{ ref('int_rebuilt_old_ages') }}
),

every_year as (
    select * from counted
    union all by name
    select * from estimated
)

select
    area, year, sex, age,
    coalesce(rebuilt_population, population) as population,
    if(
        borders_change or closing_population is null,
        closing_population,
        coalesce(rebuilt_population, closing_population)
    ) as closing_population,
    borders_change,
    never_married_share,
    coalesce(rebuilt_by, method) as method
from every_year
left join rebuilt using (area, year, sex, age)
