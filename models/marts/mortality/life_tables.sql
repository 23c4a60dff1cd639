-- Grain: one row per area, year, sex and age.
with rates as (
    select * from {{ ref('int_life_table_rates') }}
),

-- Without its youngest ages a table still gives the life expectancy at the others.
known_rates as (
    select *, min(age) filter (death_rate is not null) over (partition by area, year, sex) as first_age
    from rates
    qualify age >= coalesce(first_age, 0)
),

life_tables as (
    {{ life_table('known_rates', ['area', 'year', 'sex']) }}
),

-- The curve rests on all deaths from 80, so they are shared among its ages as the table's own are.
curve_ages as (
    select
        area, year, sex,
        greatest(sum(pooled_deaths) filter (method = 'kannisto'), 1) as curve_deaths,
        sum(survivors * death_probability) filter (method = 'kannisto') as curve_table_deaths
    from life_tables
    where age >= 80 or is_open
    group by all
),

-- Deaths are Poisson, and Chiang's delta method carries their variance to life expectancy.
variances as (
    select
        area, year, sex, age, death_rate, death_probability, survivors, person_years,
        life_expectancy, pooled_years, method, first_age,
        survivors * death_probability as table_deaths,
        case
            when method = 'kannisto' then curve_deaths * table_deaths / nullif(curve_table_deaths, 0)
            when method = 'neighbouring_ages' then death_rate * greatest(pooled_exposure, {{ thin_exposure() }})
            else pooled_deaths
        end as deaths_behind_rate,
        -- What the years still to be lived lose when this age's rate rises by a part of itself.
        case
            when death_probability = 1 then person_years
            else table_deaths * (1 - (1 - fraction_lived) * death_probability) * (
                    1 - fraction_lived
                    + (survivors * life_expectancy - person_years) / nullif(survivors - table_deaths, 0)
                )
        end as sensitivity,
        coalesce(sensitivity ** 2 / nullif(deaths_behind_rate, 0), 0) as variance_part
    from life_tables
    left join curve_ages using (area, year, sex)
),

intervals as (
    select
        *,
        1.96 * sqrt(sum(variance_part) over (
            partition by area, year, sex order by age rows between current row and unbounded following
        )) / nullif(survivors, 0) as margin
    from variances
)

select
    area, year, sex, age, rates.death_rate, death_probability,
    if(first_age = 0, survivors, null) as survivors,
    if(first_age = 0, person_years, null) as person_years,
    life_expectancy,
    {{ at_least_zero('life_expectancy - margin') }} as life_expectancy_lower,
    life_expectancy + margin as life_expectancy_upper,
    rates.pooled_years,
    if(rates.death_rate is null, null, rates.method) as method
from rates
left join intervals using (area, year, sex, age)
order by area, year, sex, age
