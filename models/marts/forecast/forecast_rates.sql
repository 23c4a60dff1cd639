-- Grain: one row per area, model, schedule, year and age.
with simulations as (
    select * from {{ ref('int_simulations') }}
)

select area, model, schedule, year, age, p05, p50, p95
from simulations
where part = 'rate'
