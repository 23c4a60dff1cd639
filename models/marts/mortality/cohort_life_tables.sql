-- Grain: one row per area, cohort, sex and age, for cohorts seen from birth through age 90.
with deaths as (
    select * from {{ ref('int_deaths') }}
),

population as (
    select * from {{ ref('int_population') }}
),

birthdays as (
    select * from {{ ref('int_birthdays') }}
),

areas as (
    select * from {{ ref('areas') }}
),

long_series as (
    select area
    from deaths
    semi join areas using (area)
    where age = 0
    group by area
    having max(year) - min(year) > 90
),

-- A cohort's age x is the lower triangle of one year and the upper triangle of the next.
lower_triangles as (
    select area, sex, age, cohort, lower_deaths from deaths semi join long_series using (area)
),

upper_triangles as (
    select area, sex, age, cohort - 1 as cohort, upper_deaths from deaths
),

-- Within the old borders for the first triangle, and the new ones for the second.
between_triangles as (
    select
        area, sex, age,
        year - age - 1 as cohort,
        closing_population as lower_population,
        population as upper_population
    from population
),

exposed as (
    select
        area, sex, age, cohort,
        coalesce(birthday_mean, 0.5) as before_birthday,
        coalesce(birthday_variance, 1 / 12) as spread,
        lower_deaths + upper_deaths as deaths,
        (1 - before_birthday) * lower_population + before_birthday * upper_population as mid_population,
        mid_population + lower_deaths as entering,
        mid_population
        + ((1 - before_birthday) / 2 + spread / (2 * (1 - before_birthday))) * lower_deaths
        - (before_birthday / 2 + spread / (2 * before_birthday)) * upper_deaths as exposure
    from lower_triangles
    inner join upper_triangles using (area, sex, age, cohort)
    inner join between_triangles using (area, sex, age, cohort)
    left join birthdays using (area, cohort)
    where exposure is not null
),

cohorts as (
    select area, sex, cohort, max(age) as last_seen
    from exposed
    group by all
    having count(*) filter (age <= 90) = 91
),

-- Ages that a cohort has not reached yet are taken from the last five cohorts that have.
last_five as (
    select * from exposed
    qualify row_number() over (partition by area, sex, age order by cohort desc) <= 5
),

latest_cohorts as (
    select area, sex, age, avg(deaths) as deaths, avg(entering) as entering, avg(exposure) as exposure
    from last_five
    group by all
),

by_sex as (
    select area, sex, cohort, age, deaths, entering, exposure, 'observed' as method
    from exposed
    semi join cohorts using (area, sex, cohort)
    union all
    select area, sex, cohort, age, deaths, entering, exposure, 'latest_cohorts' as method
    from cohorts
    inner join latest_cohorts using (area, sex)
    where age > last_seen
),

with_total as (
    select * from by_sex
    union all
    select
        area, 'total' as sex, cohort, age,
        sum(deaths) as deaths, sum(entering) as entering, sum(exposure) as exposure, min(method) as method
    from by_sex
    group by area, cohort, age
    having count(*) = 2
),

probabilities as (
    select
        *,
        max(age) filter (deaths > 0 or exposure > 0) over (partition by area, cohort, sex) as last_age,
        if(age = last_age or deaths > entering, 1, coalesce(deaths / nullif(entering, 0), 0)) as death_probability
    from with_total
    qualify age <= last_age
),

infants as (
    {{ infant_fractions(
        'probabilities', ['area', 'cohort'], infant_fraction_from_probability, 'death_probability', 'deaths'
    ) }}
),

survival as (
    select
        *,
        case
            when age = 0 then infant_fraction
            when deaths = 0 or exposure <= 0 then 0.5
            when death_probability = 1 then least(exposure / deaths, 2)
            else least(greatest(1 + exposure / deaths - 1 / death_probability, 0), 1)
        end as fraction_lived,
        1 - (1 - fraction_lived) * death_probability as years_per_survivor,
        {{ survivors('death_probability', 'by_age') }} as survivors,
        survivors * years_per_survivor as person_years
    from probabilities
    left join infants using (area, cohort, sex, age)
    window by_age as (partition by area, cohort, sex order by age)
)

select
    area, cohort, sex, age,
    death_probability / nullif(years_per_survivor, 0) as death_rate,
    death_probability, survivors, person_years,
    {{ from_this_age('person_years', 'by_age') }} / nullif(survivors, 0) as life_expectancy,
    method
from survival
window by_age as (partition by area, cohort, sex order by age)
order by area, cohort, sex, age
