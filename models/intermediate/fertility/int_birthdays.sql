-- Grain: one row per area, series and cohort with births by month.
-- The mean and variance of the part of the year that had gone when the cohort was born.
with months as (
    select
        area, as_of, year as cohort, value as births,
        dayofyear(make_date(year, 12, 31)) as days,
        (dayofyear(make_date(year, month, 1)) - 1) / days as month_start,
        dayofyear(last_day(make_date(year, month, 1))) / days as month_end
    from ({{ figures(['births_by_month']) }})
    where month is not null
)

select
    area, as_of, cohort,
    {{ exact_sum('births * (month_start + month_end) / 2') }} / sum(births) as birthday_mean,
    {{ exact_sum('births * (month_start ** 2 + month_start * month_end + month_end ** 2) / 3') }}
    / sum(births) - birthday_mean ** 2 as birthday_variance
from months
group by area, as_of, cohort
having count(births) = 12 and sum(births) > 0
