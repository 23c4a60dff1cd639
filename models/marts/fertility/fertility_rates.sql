-- Grain: one row per area, year and age of the mother.
select
    area, year, age, births, exposure, fertility_rate,
    {{ probability_from_rate('fertility_rate') }} as birth_probability,
    method
from ({{ from_all_data(ref('int_fertility_rates')) }})
order by area, year, age
