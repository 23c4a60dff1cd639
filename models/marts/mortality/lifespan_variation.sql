-- Grain: one row per area, year, sex and starting age: 0, 10 and 65.
with life_tables as not materialized (
    select * from {{ ref('life_tables') }}
),

mortality_rates as (
    select * from {{ ref('mortality_rates') }}
),

settings as (
    select open_age from {{ ref('stg_settings') }}
),

-- Those who die at an age lose e(x) + a (e(x + 1) - e(x)) years. In the last group a = e(x).
table_deaths as not materialized (
    select
        area, year, sex, age, survivors, life_expectancy,
        age = open_age and age < 110 as is_closed_early,
        survivors * death_probability as died,
        survivors - died as next_survivors,
        if(died > 1e-9, (person_years - next_survivors) / died, 0.5) as fraction_lived,
        if(
            death_probability = 1, life_expectancy,
            (survivors * life_expectancy - person_years) / next_survivors
        ) as next_expectancy,
        age + fraction_lived as age_at_death,
        life_expectancy + fraction_lived * (next_expectancy - life_expectancy) as years_lost
    from life_tables
    cross join settings
    where survivors > 0
),

-- A table closed at 85 would have half its deaths on one day. They are spread as the smoothed rates
-- spread them, over a time that is stretched to keep the table's own life expectancy.
old_survival as (
    select
        area, year, sex, age, open_age,
        if(age = 110, 1, {{ probability_from_rate('smoothed_death_rate') }}) as probability,
        {{ survivors('probability', 'by_age') }} / 100000 as reaching,
        {{ years_per_survivor('smoothed_death_rate', 'probability') }} as years_lived
    from mortality_rates
    cross join settings
    where age >= open_age and open_age < 110
    window by_age as (partition by area, year, sex order by age)
),

old_expectancies as (
    select
        *,
        {{ from_this_age('reaching * years_lived', 'by_age') }} / reaching as years_left,
        sum(reaching * years_lived) over (partition by area, year, sex) as all_years
    from old_survival
    where reaching > 0
    window by_age as (partition by area, year, sex order by age)
),

open_groups as (
    select area, year, sex, survivors, life_expectancy from table_deaths
    where is_closed_early
),

deaths as (
    select area, year, sex, age as table_age, survivors as alive, died, age_at_death, years_lost
    from table_deaths
    where not is_closed_early
    union all
    select
        area, year, sex,
        open_age as table_age,
        survivors * reaching as alive,
        alive * probability as died,
        open_age + life_expectancy / all_years * (age - open_age + if(probability = 1, years_left, 0.5))
            as age_at_death,
        life_expectancy / all_years
        * if(probability = 1, years_left, (years_left + (years_left - years_lived) / (1 - probability)) / 2)
            as years_lost
    from old_expectancies
    inner join open_groups using (area, year, sex)
),

starts as (
    select area, year, sex, age, survivors as starters, life_expectancy
    from life_tables
    where age in (0, 10, 65)
),

sums as (
    select
        area, year, sex, age, life_expectancy,
        {{ strict_sum('died * years_lost') }} / starters as life_disparity,
        sqrt({{ strict_sum('died * (age_at_death - age - life_expectancy) ** 2') }} / starters) as standard_deviation,
        -- A life is longer than those that ended before it, and shorter than those that go on.
        {{ strict_sum('died * (age_at_death - age) * (starters - 2 * alive + died)') }} / starters ** 2
            as half_mean_difference
    from starts
    inner join deaths using (area, year, sex)
    where table_age >= age
    group by area, year, sex, age, life_expectancy, starters
)

select
    area, year, sex, age, life_disparity,
    life_disparity / sums.life_expectancy as entropy,
    standard_deviation,
    half_mean_difference / sums.life_expectancy as gini
from starts
left join sums using (area, year, sex, age)
order by area, year, sex, age
