-- Grain: one row per area, model, year and indicator.
with simulations as (
    select * from {{ ref('int_simulations') }}
),

bases as (
    select * from {{ ref('int_forecast_bases') }}
)

select area, model, year, indicator, mean, p05, p10, p50, p90, p95
from simulations
inner join bases using (area, base_year)
where part = 'indicator' and is_forecast
order by area, model, indicator, year
