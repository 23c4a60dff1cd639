-- Grain: one row per area, model, indicator and horizon, over all origins.
with backtest as (
    select * from {{ ref('forecast_backtest') }}
),

rivals as (
    select * from {{ ref('int_rival_forecasts') }}
),

scores as (
    {{ forecast_scores('backtest', 'rivals', ['area', 'model', 'indicator', 'horizon']) }}
)

select area, model, indicator, horizon, cases, coverage, median_error_percent, interval_score
from scores
