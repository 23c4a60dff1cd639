-- Grain: one row per model, indicator and horizon, over all areas and origins.
{{ config(tags=['across_areas']) }}

with backtest as (
    select * from {{ ref('forecast_backtest') }}
),

cases as (
    select
        model, indicator,
        year - origin as horizon,
        greatest(p05 - observed, observed - p95, 0) as miss,
        abs(p50 - observed) as median_error,
        p95 - p05 as width,
        -- An outcome of nothing has no percentage, but still counts towards coverage.
        if(abs(observed) > 1e-6, 100 / abs(observed), null) as percent
    from backtest
)

select
    model, indicator, horizon,
    count(*)::integer as cases,
    avg((miss < 1e-9)::integer) as coverage,
    avg(median_error * percent) as median_error_percent,
    avg((width + 20 * miss) * percent) as interval_score
from cases
group by model, indicator, horizon
order by model, indicator, horizon
