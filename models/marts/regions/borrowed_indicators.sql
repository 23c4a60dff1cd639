-- Grain: one row per part, year and indicator.
with borrowed as (
    select * from {{ ref('int_borrowed_rates') }}
)

select area, year, indicator, value as estimate, lower as lower_95, upper as upper_95
from borrowed
where age is null
order by area, indicator, year
