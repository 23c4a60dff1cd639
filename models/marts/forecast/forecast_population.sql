-- Grain: one row per area, model, year, sex and age.
select area, model, year, sex, age, mean, p05, p10, p50, p90, p95
from {{ ref('int_simulations') }}
where part = 'population'
