-- Grain: one row per area, year, sex and age group.
with rates as (
    select * from {{ ref('int_marriage_rates') }}
)

select area, year, sex, age, age_width, first_marriages, first_marriage_rate, never_married_rate
from rates
order by area, year, sex, age
