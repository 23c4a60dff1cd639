-- Grain: one row per part, year, indicator, sex and age.
with borrowed as (
    select * from {{ ref('int_borrowed_rates') }}
)

select area, year, indicator, sex, age, value as estimate, lower as lower_95, upper as upper_95
from borrowed
where age is not null
