-- Grain: one row per area and year.
with measures as (
    select * from {{ ref('int_reproduction') }}
)

select
    area, year, gross_reproduction_rate, net_reproduction_rate, malthusian_parameter,
    case
        when abs(net_reproduction_rate - 1) < 1e-9 then 'critical'
        when net_reproduction_rate < 1 then 'subcritical'
        when net_reproduction_rate > 1 then 'supercritical'
    end as criticality,
    generation_length, momentum, extinction_probability
from measures
order by area, year
