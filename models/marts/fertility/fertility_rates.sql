-- Grain: one row per area, year and age of the mother.
with rates as (
    select * from {{ ref('int_fertility_rates') }}
),

areas as (
    select * from {{ ref('areas') }}
)

select
    area, year, age, births, exposure, fertility_rate,
    {{ probability_from_rate('fertility_rate') }} as birth_probability,
    method, summed_rate
from rates
semi join areas using (area)
order by area, year, age
