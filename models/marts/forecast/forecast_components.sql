-- Grain: one row per area, schedule, component and age.
with simulations as (
    select * from {{ ref('int_simulations') }}
)

select area, schedule, component, age, value as loading
from simulations
where part = 'loading'
