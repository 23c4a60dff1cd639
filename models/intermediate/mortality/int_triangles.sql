-- Grain: one row per area, year, sex and age, with the deaths and exposure of both Lexis triangles.
-- A year is here if it has deaths, or the population to tell its exposure.
with population as (
    select * from {{ ref('int_population') }}
),

deaths as (
    select area, year, sex, age, lower_deaths, upper_deaths, method from {{ ref('int_deaths') }}
),

counts as (
    select * from {{ ref('int_counts') }}
),

birthdays as (
    select * from {{ ref('int_birthdays') }}
),

ends as (
    select area, year - 1 as year, sex, age, closing_population as end_population from population
),

year_ends as (
    select area, year, sex, age, population as start_population, end_population
    from population
    inner join ends using (area, year, sex, age)
),

mid_year as (
    select area, year, sex, age, max(population) as mid_year_population
    from counts
    where {{ is_mid_year() }}
    group by all
),

squares as (
    select *, coalesce((start_population + end_population) / 2, mid_year_population) as mean_population
    from deaths
    full join year_ends using (area, year, sex, age)
    full join mid_year using (area, year, sex, age)
),

-- Without births by month, birthdays are spread evenly over the year: mean 1/2, variance 1/12.
exposures as (
    select
        squares.*,
        1 - coalesce(younger.birthday_mean, 0.5) as time_after_birthday,
        time_after_birthday * end_population
        + (time_after_birthday / 2 - coalesce(younger.birthday_variance, 1 / 12) / (2 * time_after_birthday))
        * coalesce(lower_deaths, 0) as lower_time,
        coalesce(older.birthday_mean, 0.5) as time_before_birthday,
        time_before_birthday * start_population
        - (time_before_birthday / 2 - coalesce(older.birthday_variance, 1 / 12) / (2 * time_before_birthday))
        * coalesce(upper_deaths, 0) as upper_time
    from squares
    left join birthdays as younger on squares.area = younger.area and younger.cohort = year - age
    left join birthdays as older on squares.area = older.area and older.cohort = year - age - 1
)

select
    area, year, sex, age, lower_deaths, upper_deaths, mean_population, method,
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
