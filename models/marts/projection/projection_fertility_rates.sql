-- Grain: one row per area, scenario, year and age of the mother.
with projected_years as (
    select * from {{ ref('int_projected_years') }}
)

select area, scenario, year, age, fertility_rate
from projected_years
where scenario is not null and sex = 'female' and age between 12 and 55
