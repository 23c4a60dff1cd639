-- Grain: one row per area, series, year with age groups, and age from 12 to 55. A group's births,
-- or the sum of its rates, and its width stand on its first age.
{{ config(materialized='view') }}

with groups as (
    select * from {{ ref('int_fertility_groups') }}
)

select area, as_of, year, age, age_width, amount, if(years.is_count, exposure, null) as exposure
from (select distinct area, as_of, year, is_count from groups where age_width > 1 and amount > 0) as years
cross join {{ integers('age', 12, 55) }}
left join groups using (area, as_of, year, age)
left join {{ ref('int_women') }} using (area, as_of, year, age)
