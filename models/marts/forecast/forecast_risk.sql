-- Grain: one row per area, model, year, age band and added source.
with simulations as (
    select * from {{ ref('int_simulations') }}
)

select area, model, year, age_band, added_source, lower_percent, upper_percent
from simulations
where part = 'risk'
