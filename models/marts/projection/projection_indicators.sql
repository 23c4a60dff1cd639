-- Grain: one row per area, scenario and year.
with projected_years as (
    select * from {{ ref('int_projected_years') }}
    where scenario is not null
),

projection as (
    select * from {{ ref('projection') }}
),

newborn as (
    select * from {{ ref('projection_life_tables') }}
    where age = 0
),

settings as (
    select * from {{ ref('stg_settings') }}
),

events as (
    select
        area, scenario, year,
        sum(births) as births,
        sum(cohort_deaths) as deaths,
        sum(net_migration) as net_migration,
        sum(population + next_population) / 2 as mean_population,
        sum(population + next_population) filter (sex = 'female' and age between 15 and 49)
        / 2 as women_15_49,
        sum(fertility_rate) as total_fertility_rate,
        sum((age + 0.5) * fertility_rate) as years_at_birth
    from projected_years
    group by area, scenario, year
),

life_tables as (
    select
        area, scenario, year,
        max(life_expectancy) filter (sex = 'female') as life_expectancy_female,
        max(life_expectancy) filter (sex = 'male') as life_expectancy_male,
        max(life_expectancy) filter (sex = 'total') as life_expectancy_total,
        1000 * max(death_probability) filter (sex = 'total') as infant_mortality_rate
    from newborn
    group by area, scenario, year
),

both_sexes as (
    select area, scenario, year, age, sum(population) as population, sum({{ of_working_age() }}) as of_working_age
    from projection
    cross join settings
    group by area, scenario, year, age
),

structures as (
    {{ age_structure('both_sexes', ['area', 'scenario', 'year']) }}
)

select
    area, scenario, year, population, births, deaths, net_migration,
    1000 * births / nullif(mean_population, 0) as crude_birth_rate,
    1000 * deaths / nullif(mean_population, 0) as crude_death_rate,
    1000 * births / nullif(women_15_49, 0) as general_fertility_rate,
    total_fertility_rate,
    years_at_birth / nullif(total_fertility_rate, 0) as mean_age_at_birth,
    infant_mortality_rate,
    life_expectancy_female, life_expectancy_male, life_expectancy_total,
    mean_age, median_age, share_0_14, share_15_64, share_65_plus,
    old_age_dependency, working_age_share, working_age_ratio
from events
inner join life_tables using (area, scenario, year)
inner join structures using (area, scenario, year)
order by area, scenario, year
