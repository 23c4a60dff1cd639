-- Grain: one row per area, year, sex and age group.
select area, year, sex, age, age_width, first_marriages, first_marriage_rate, never_married_rate
from {{ ref('int_marriage_rates') }}
order by area, year, sex, age
