-- Grain: one row per area, scenario, sex and span.
with spans as (
    select * from {{ ref('int_ageing_factors') }}
)

select *
from spans
where scenario <> ''
order by area, scenario, sex, start_year, end_year
