-- Grain: one row per area and cohort with births by month.
-- The mean and variance of the part of the year that had gone when the cohort was born.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'births_by_month' and month is not null
),

series as (
    select * from {{ ref('int_series') }}
),

months as (
    select
        area, year as cohort, value as births,
        dayofyear(make_date(year, 12, 31)) as days,
        (dayofyear(make_date(year, month, 1)) - 1) / days as month_start,
        dayofyear(last_day(make_date(year, month, 1))) / days as month_end
    from figures
),

birthdays as (
    select
        area, cohort,
        {{ exact_sum('births * (month_start + month_end) / 2') }} / {{ exact_sum('births') }} as birthday_mean,
        {{ exact_sum('births * (month_start ** 2 + month_start * month_end + month_end ** 2) / 3') }}
        / {{ exact_sum('births') }} - birthday_mean ** 2 as birthday_variance
    from months
    group by area, cohort
    having count(births) = 12 and sum(births) > 0
)

{{ for_each_series('birthdays', 'series', known_from='cohort + 1') }}
