-- Grain: one row per area, year, sex and age.
select area, year, sex, age, population, method
from ({{ from_all_data(ref('int_population')) }})
where sex <> 'total'
order by area, year, sex, age
