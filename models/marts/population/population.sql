-- Grain: one row per area, year, sex and age.
with population as (
    select * from {{ ref('int_population') }}
),

areas as (
    select * from {{ ref('areas') }}
)

select area, year, sex, age, population, method
from population
semi join areas using (area)
where sex <> 'total'
order by area, year, sex, age
