-- Grain: one row per area, year, sex and age band.
with population as (
    select * from {{ ref('population') }}
),

areas as (
    select * from {{ ref('bi_area_levels') }}
),

bands as (
    select area, year, sex, least(age // 5 * 5, 95) as first_age, {{ strict_sum('population') }} as population
    from population
    group by area, year, sex, first_age
)

select
    {{ bi_place_and_time() }}, sex,
    if(first_age = 95, '95+', printf('%02d-%02d', first_age, first_age + 4)) as age_band,
    first_age, population
from bands
inner join areas using (area)
where {{ is_in_being() }}
