-- Grain: one row per area, sex and span.
with spans as (
    select * from {{ ref('int_ageing_factors') }}
)

select * exclude (scenario)
from spans
where scenario = ''
order by area, sex, start_year, end_year
