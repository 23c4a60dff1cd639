-- Grain: one row per area, cohort, sex and age, for cohorts seen from birth through age 90.
with deaths as (
    {{ from_all_data(ref('int_deaths')) }}
),

population as (
    {{ from_all_data(ref('int_population')) }}
),

long_series as (
    select area from deaths where age = 0 group by area having max(year) - min(year) > 90
),

-- A cohort's age x is the lower triangle of one year and the upper triangle of the next.
seen as (
    select
        area, sex, age,
        year - age as cohort,
        lower_deaths,
        next_upper_deaths as upper_deaths,
        -- Within the old borders for the first triangle, and the new ones for the second.
        closing_population as lower_population,
        population as upper_population
    from (select * exclude (upper_deaths) from deaths semi join long_series using (area))
    inner join (
        select area, sex, age, year - 1 as year, upper_deaths as next_upper_deaths from deaths
    ) using (area, sex, age, year)
    inner join (select * replace (year - 1 as year) from population) using (area, sex, age, year)
    where lower_deaths + next_upper_deaths + closing_population + population is not null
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
    from seen
    left join ({{ from_all_data(ref('int_birthdays')) }}) using (area, cohort)
),

cohorts as (
    select area, sex, cohort, max(age) as last_seen
    from seen
    group by all
    having count(*) filter (age <= 90) = 91
),

-- Ages that a cohort has not reached yet are taken from the last five cohorts that have.
latest_cohorts as (
    select area, sex, age, avg(deaths) as deaths, avg(entering) as entering, avg(exposure) as exposure
    from (
        select * from exposed
        qualify row_number() over (partition by area, sex, age order by cohort desc) <= 5
    )
    group by all
),

by_sex as (
    select area, sex, cohort, age, deaths, entering, exposure, 'observed' as method
    from exposed
    semi join cohorts using (area, sex, cohort)
    union all
    select area, sex, cohort, age, deaths, entering, exposure, 'latest_cohorts'
    from cohorts
    inner join latest_cohorts using (area, sex)
    where age > last_seen
),

with_total as (
    select * from by_sex
    union all
    select area, 'total', cohort, age, sum(deaths), sum(entering), sum(exposure), min(method)
    from by_sex
    group by area, cohort, age
    having count(*) = 2
),

lived_ages as (
    select *, max(age) filter (deaths > 0 or exposure > 0) over (partition by area, cohort, sex) as last_age
    from with_total
    qualify age <= last_age
),

probabilities as (
    select
        area, cohort, sex, age, method,
        if(age = last_age or deaths > entering, 1, coalesce(deaths / nullif(entering, 0), 0)) as death_probability,
        case
            when age = 0 then {{ cohort_infant_fraction_lived('sex', 'death_probability') }}
            when deaths = 0 or exposure <= 0 then 0.5
            when death_probability = 1 then least(exposure / deaths, 2)
            else least(greatest(1 + exposure / deaths - 1 / death_probability, 0), 1)
        end as fraction_lived,
        1 - (1 - fraction_lived) * death_probability as years_per_survivor
    from lived_ages
)

select
    area, cohort, sex, age,
    death_probability / nullif(years_per_survivor, 0) as death_rate,
    death_probability, survivors, person_years, life_expectancy, method
from ({{ survival_columns('probabilities', ['area', 'cohort', 'sex']) }})
order by area, cohort, sex, age
