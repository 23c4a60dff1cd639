-- Grain: one row per area, year, sex, age and cohort.
with triangles as (
    select * from {{ ref('int_triangles') }}
),

areas as (
    select * from {{ ref('areas') }}
),

halves as (
    {{ integers('is_upper', 0, 1) }}
)

select
    area, year, sex, age,
    year - age - is_upper as cohort,
    if(is_upper = 1, upper_deaths, lower_deaths) as deaths,
    if(is_upper = 1, upper_exposure, lower_exposure) as exposure,
    method
from triangles
semi join areas using (area)
cross join halves
where has_deaths and sex <> 'total' and age + is_upper <= 110
order by area, year, sex, age, cohort
