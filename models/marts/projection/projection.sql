-- Grain: one row per area, scenario, year, sex and age.
with projected_years as (
    select * from {{ ref('int_projected_years') }}
)

select area, scenario, year, sex, age, population
from projected_years
where scenario is not null
