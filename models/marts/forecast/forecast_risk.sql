-- Grain: one row per area, model, year, age band and added source.
select area, model, year, age_band, added_source, lower_percent, upper_percent
from {{ ref('int_simulations') }}
where part = 'risk'
