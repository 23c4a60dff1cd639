-- Grain: one row per area, sex and span.
select * exclude (scenario)
from ({{ ageing_factors() }})
where scenario = ''
order by area, sex, start_year, end_year
