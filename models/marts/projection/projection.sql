-- Grain: one row per area, scenario, year, sex and age.
select area, scenario, year, sex, age, population
from {{ ref('int_projected_years') }}
where scenario is not null
