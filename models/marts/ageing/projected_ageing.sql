-- Grain: one row per area, scenario, sex and span.
select *
from ({{ ageing_factors() }})
where scenario <> ''
order by area, scenario, sex, start_year, end_year
