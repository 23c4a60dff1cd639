-- Grain: one row per area, model, year and indicator.
select area, model, year, indicator, mean, p05, p10, p50, p90, p95
from {{ ref('int_simulations') }}
inner join {{ ref('int_forecast_bases') }} using (area, base_year)
where part = 'indicator' and is_forecast
order by area, model, indicator, year
