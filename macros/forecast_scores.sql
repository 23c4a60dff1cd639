{# The scores of `backtest` and of its `rivals`, which have no interval, for each combination of `keys`. #}
{% macro forecast_scores(backtest, rivals, keys) -%}
    with forecasts as (
        select * from {{ backtest }}
        union all by name
        select * from {{ rivals }}
    ),

    cases as (
        select
            area, model, indicator,
            year - origin as horizon,
            if(p05 is null, null, greatest(p05 - observed, observed - p95, 0)) as miss,
            abs(p50 - observed) as median_error,
            p95 - p05 as width,
            -- An outcome of nothing has no percentage, but still counts towards coverage.
            if(abs(observed) > 1e-6, 100 / abs(observed), null) as percent
        from forecasts
    )

    select
        {{ keys | join(', ') }},
        count(*)::integer as cases,
        avg((miss < 1e-9)::integer) as coverage,
        avg(median_error * percent) as median_error_percent,
        avg((width + 20 * miss) * percent) as interval_score
    from cases
    group by {{ keys | join(', ') }}
    order by {{ keys | join(', ') }}
{%- endmacro %}
