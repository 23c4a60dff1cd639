-- Grain: one row per area, year, sex and age.
with death_rates as (
    select * from {{ ref('int_death_rates') }}
),

areas as (
    select * from {{ ref('areas') }}
),

by_sex as (
    select * from death_rates semi join areas using (area)
),

old_ages as (
    select
        area, year, age,
        max(pooled_exposure) filter (sex = 'female') as women,
        max(pooled_exposure) filter (sex = 'male') as men
    from by_sex
    where age >= 80
    group by all
),

old_schedules as (
    select area, year, list({ 'age': age, 'women': women, 'men': men }) as cells
    from old_ages
    group by all
),

fitted_weights as (
    select area, year, unnest(female_weights(cells), recursive := true) from old_schedules  -- noqa: AL03
),

-- Both sexes mix the two smoothed rates by women's share of the exposure, itself smoothed at old ages.
both_sexes as (
    select
        area, year, {{ total_like('women.sex') }} as sex, age,
        women.deaths + men.deaths as deaths,
        women.exposure + men.exposure as exposure,
        women.pooled_deaths + men.pooled_deaths as pooled_deaths,
        women.pooled_exposure + men.pooled_exposure as pooled_exposure,
        least(women.pooled_years, men.pooled_years) as pooled_years,
        if(women.method = 'observed', men.method, women.method) as method,
        case
            when women.method = 'kannisto' then fitted_weight
            when women.pooled_exposure + men.pooled_exposure = 0 then 0.5
            else women.pooled_exposure / (women.pooled_exposure + men.pooled_exposure)
        end as weight,
        weight * women.smoothed_death_rate + (1 - weight) * men.smoothed_death_rate as smoothed_death_rate
    from by_sex as women
    inner join by_sex as men using (area, year, age)
    left join fitted_weights using (area, year, age)
    where women.sex = 'female' and men.sex = 'male'
),

rates as (
    select * from by_sex
    union all by name
    select * from both_sexes
)

select
    area, year, sex, age, deaths, exposure,
    -- With nobody at risk the rate is unknown, which is not the same as zero.
    deaths / nullif(exposure, 0) as death_rate,
    smoothed_death_rate, pooled_deaths, pooled_exposure, pooled_years, method
from rates
order by area, year, sex, age
