-- Grain: one row per area, year, sex, age and cohort.
with triangles as (
    {{ from_all_data(ref('int_triangles')) }}
)

select
    area, year, sex, age,
    year - age - is_upper as cohort,
    if(is_upper = 1, upper_deaths, lower_deaths) as deaths,
    if(is_upper = 1, upper_exposure, lower_exposure) as exposure,
    method
from triangles
cross join {{ integers('is_upper', 0, 1) }}
where has_deaths and sex <> 'total' and age + is_upper <= 110
order by area, year, sex, age, cohort
