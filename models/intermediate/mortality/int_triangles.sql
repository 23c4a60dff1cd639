-- Grain: one row per area, series, year, sex and age, with the deaths and exposure of both Lexis
-- triangles. A year is here if it has deaths, or the population to tell its exposure.
with population as (
    select * from {{ ref('int_population') }}
),

birthdays as (
    select * from {{ ref('int_birthdays') }}
),

year_ends as (
    select area, as_of, year, sex, age, population as start_population, end_population
    from population
    inner join (
        select area, as_of, year - 1 as year, sex, age, closing_population as end_population
        from population
    ) using (area, as_of, year, sex, age)
),

mid_year as (
    select area, as_of, year, sex, age, max(population) as mid_year_population
    from {{ ref('int_counts') }}
    where {{ is_mid_year() }}
    group by all
),

squares as (
    select
        *,
        coalesce((start_population + end_population) / 2, mid_year_population) as mean_population,
        year - age as younger_cohort,
        year - age - 1 as older_cohort
    from {{ ref('int_deaths') }}
    full join year_ends using (area, as_of, year, sex, age)
    full join mid_year using (area, as_of, year, sex, age)
),

-- Without births by month, birthdays are spread evenly over the year.
with_birthdays as (
    select
        squares.*,
        1 - coalesce(younger.birthday_mean, 0.5) as time_after_birthday,
        coalesce(younger.birthday_variance, 1 / 12) as younger_variance,
        coalesce(older.birthday_mean, 0.5) as time_before_birthday,
        coalesce(older.birthday_variance, 1 / 12) as older_variance
    from squares
    left join (select *, cohort as younger_cohort from birthdays) as younger using (area, as_of, younger_cohort)
    left join (select *, cohort as older_cohort from birthdays) as older using (area, as_of, older_cohort)
),

exposures as (
    select
        *,
        time_after_birthday * end_population
        + (time_after_birthday / 2 - younger_variance / (2 * time_after_birthday))
        * coalesce(lower_deaths, 0) as lower_time,
        time_before_birthday * start_population
        - (time_before_birthday / 2 - older_variance / (2 * time_before_birthday))
        * coalesce(upper_deaths, 0) as upper_time
    from with_birthdays
)

select
    area, as_of, year, sex, age, lower_deaths, upper_deaths, mean_population, method,
    method is not null as has_deaths,
    case
        when age = 110 then mean_population
        when lower_time + upper_time is null then mean_population / 2
        else lower_time
    end as lower_exposure,
    case
        when age = 110 then 0
        when lower_time + upper_time is null then mean_population / 2
        else {{ at_least_zero('upper_time') }}
    end as upper_exposure
from exposures
