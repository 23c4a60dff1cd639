-- Grain: one row per area, model, origin, year and indicator that has since been observed.
with simulations as (
    select * from {{ ref('int_simulations') }}
),

origins as (
    select area, base_year from {{ ref('int_forecast_bases') }}
    where is_backtest
),

outcomes as (
    select * from {{ ref('int_observed_indicators') }}
)

select area, model, base_year as origin, year, indicator, observed, mean, p05, p10, p50, p90, p95
from simulations
inner join origins using (area, base_year)
inner join outcomes using (area, year, indicator)
-- The origin's 1 January was known; its events were not.
where year > base_year or is_event
order by area, model, origin, indicator, year
