-- Grain: one row per model, indicator and horizon, over all areas and origins.
{{ config(tags=['across_areas']) }}

with backtest as (
    select * from {{ ref('forecast_backtest') }}
),

rivals as (
    select * from {{ ref('int_rival_forecasts') }}
),

scores as (
    {{ forecast_scores('backtest', 'rivals', ['model', 'indicator', 'horizon']) }}
)

select model, indicator, horizon, cases, coverage, median_error_percent, interval_score
from scores
