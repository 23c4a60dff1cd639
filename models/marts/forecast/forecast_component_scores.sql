-- Grain: one row per area, schedule, component and year.
with simulations as (
    select * from {{ ref('int_simulations') }}
)

select area, schedule, component, year, value as score, year >= base_year as is_forecast
from simulations
where part = 'score'
