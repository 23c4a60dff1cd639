-- Grain: one row per area, model, year, sex and age.
with simulations as (
    select * from {{ ref('int_simulations') }}
)

select area, model, year, sex, age, mean, p05, p10, p50, p90, p95
from simulations
where part = 'population'
