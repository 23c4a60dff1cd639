-- Grain: one row per area, year, sex and standard population.
with mortality_rates as (
    select * from {{ ref('mortality_rates') }}
),

published_standards as (
    select * from {{ ref('standard_populations') }}
),

settings as (
    select own_standards from {{ ref('stg_settings') }}
),

standards as (
    select standard, first_age, last_age, weight from published_standards
    union all by name
    select unnest(own_standards, recursive := true) from settings  -- noqa: AL03
),

weights as (
    select
        standard, first_age, last_age,
        weight / sum(weight) over (partition by standard) as weight
    from standards
),

standard_ages as (
    select standard, first_age, weight, unnest(generate_series(first_age, last_age))::integer as age
    from weights
),

groups as (
    select
        area, year, sex, standard, first_age, weight,
        {{ strict_sum('deaths') }} as group_deaths,
        nullif({{ strict_sum('exposure') }}, 0) as group_exposure
    from mortality_rates
    inner join standard_ages using (age)
    group by area, year, sex, standard, first_age, weight
),

rates as (
    select
        area, year, sex, standard,
        round({{ strict_sum('group_deaths') }}, 6) as deaths,
        -- Fewer than ten deaths are too few for the method.
        if(deaths >= 10, 100000 * {{ strict_sum('weight * group_deaths / group_exposure') }}, null) as rate,
        100000 * sqrt(sum(weight ** 2 * group_deaths / group_exposure ** 2) / nullif(deaths, 0)) as error_per_death
    from groups
    group by area, year, sex, standard
)

-- Dobson's interval: that of the count of deaths, moved to the rate and scaled by its error.
select
    area, year, sex, standard,
    rate as standardised_death_rate,
    {{ at_least_zero('rate + error_per_death * (' ~ byar('deaths', 'lower') ~ ' - deaths)') }} as lower,
    rate + error_per_death * ({{ byar('deaths', 'upper') }} - deaths) as upper,
    deaths
from rates
order by area, year, sex, standard
