-- Grain: one row per area, year and indicator.
with forecast_indicators as (
    select * from {{ ref('forecast_indicators') }}
),

labels as (
    select * from {{ ref('bi_indicator_labels') }}
),

areas as (
    select * from {{ ref('bi_area_levels') }}
),

-- Two models are the same people twice.
chosen as (
    select area, arg_min(model, (model <> 'calibrated', model)) as model
    from forecast_indicators
    group by area
)

select
    {{ bi_place_and_time() }}, model, indicator, label, unit, is_additive, mean,
    -- BI tools sum every number unless told otherwise, and a sum of quantiles is no quantile.
    p05::varchar as p05, p10::varchar as p10, p50::varchar as p50, p90::varchar as p90, p95::varchar as p95
from forecast_indicators
inner join chosen using (area, model)
inner join labels using (indicator)
inner join areas using (area)
where {{ is_in_being() }}
