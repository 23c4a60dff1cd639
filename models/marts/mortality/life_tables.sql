-- Grain: one row per area, year, sex and age.
with mortality_rates as (
    select * from {{ ref('mortality_rates') }}
),

settings as (
    select open_age from {{ ref('stg_settings') }}
),

rates as (
    select * from mortality_rates cross join settings
),

-- m(x)
table_rates as (
    {{ closed_at_open_age('rates') }}
),

-- a(0)
infants as (
    {{ infant_fractions('rates', ['area', 'year'], infant_fraction_from_rate, 'smoothed_death_rate', 'pooled_deaths') }}
),

-- q(x) = m / (1 + (1 - a) m), with a = 1/2 but for infants. In the open group all die.
probabilities as (
    select
        table_rates.*,
        coalesce(infant_fraction, 0.5) as fraction_lived,
        if(is_open and death_rate is not null, 1, {{ probability_from_rate('death_rate', 'fraction_lived') }})
            as death_probability,
        {{ years_per_survivor('death_rate', 'death_probability', 'fraction_lived') }} as years_per_survivor
    from table_rates
    left join infants using (area, year, sex, age)
),

-- One unknown age leaves the whole table unknown. Without just its youngest ages, a table still gives
-- the life expectancy at the others.
known_ages as (
    select
        area, year, sex,
        min(age) filter (death_rate is not null) as first_age,
        count(years_per_survivor) = max(age) - first_age + 1 as is_unbroken
    from probabilities
    group by area, year, sex
),

-- l(x + 1) = l(x) (1 - q), and L(x) = l(x) (1 - (1 - a) q).
survival as (
    select
        *,
        if(is_unbroken and age >= first_age, {{ survivors('death_probability', 'by_age') }}, null) as survivors,
        survivors * years_per_survivor as person_years
    from probabilities
    inner join known_ages using (area, year, sex)
    window by_age as (partition by area, year, sex order by age)
),

-- e(x) = T(x) / l(x), where T is the sum of L from x up.
life_tables as (
    select *, {{ from_this_age('person_years', 'by_age') }} / nullif(survivors, 0) as life_expectancy
    from survival
    window by_age as (partition by area, year, sex order by age)
),

intervals as (
    {{ with_margin_of_error('life_tables') }}
)

select
    area, year, sex, age, death_rate, death_probability,
    if(first_age = 0, survivors, null) as survivors,
    if(first_age = 0, person_years, null) as person_years,
    life_expectancy,
    {{ at_least_zero('life_expectancy - margin') }} as life_expectancy_lower,
    life_expectancy + margin as life_expectancy_upper,
    pooled_years,
    if(death_rate is null, null, method) as method
from intervals
order by area, year, sex, age
