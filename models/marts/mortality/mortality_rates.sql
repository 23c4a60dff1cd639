-- Grain: one row per area, year, sex and age.
select
    area, year, sex, age, deaths, exposure,
    -- With nobody at risk the rate is unknown, which is not the same as zero.
    deaths / nullif(exposure, 0) as death_rate,
    smoothed_death_rate
from ({{ from_all_data(ref('int_death_rates')) }})
order by area, year, sex, age
