-- Grain: one row per area, kind of births or deaths, year and sex, beside the five years on either side.
-- It is held against their lowest and their highest, so that the end of a crisis is no shortfall.
with sound_totals as (
    select * from {{ ref('int_table_totals') }}
    where unit_factor is null
),

populations as (
    select area, year, avg(total) as population
    from sound_totals
    where kind = 'population' and sex = 'all'
    group by area, year
),

events as (
    select * from sound_totals
    where kind in ('deaths', 'births', 'births_by_age', 'births_by_month')
),

rates as (
    select events.*, total / nullif(population, 0) as rate
    from events
    left join populations using (area, year)
),

neighbours as (
    select
        *,
        count(total) over around as years_around,
        min(total) over around as lowest,
        least(lag(total) over in_time, lead(total) over in_time) as lower_neighbour,
        row_number() over in_time - 1 as earlier_years,
        max(total) over around as highest,
        median(total) over around as usual,
        -- With enough years the lowest rate is passed over, as it may be a part of a year too.
        list_sort(list(rate) filter (rate is not null) over around) as rates_around,
        rates_around[if(len(rates_around) >= 5, 2, 1)] as low_rate,
        max(rate) over around as highest_rate,
        max(from_age_70) over around as highest_from_age_70
    from rates
    window around as (
        partition by area, kind, sex order by year range between 5 preceding and 5 following exclude current row
    ),
    in_time as (partition by area, kind, sex order by year)
),

expectations as (
    select
        *,
        coalesce(least(low_rate * total / nullif(rate, 0), usual), lowest) as low_level,
        -- A part of a year stands out from both its neighbours, as a trend does not. Only a halving
        -- is held to be one twice running.
        if(total < 0.55 * low_level and earlier_years >= 3, low_level, least(low_level, lower_neighbour))
            as fewest_expected,
        coalesce(greatest(highest_rate * total / nullif(rate, 0), usual), highest) as most_expected
    from neighbours
    where years_around > 0
)

select
    area, kind, year, sex, total, usual, years_around,
    total / nullif(fewest_expected, 0) as of_fewest,
    total / nullif(most_expected, 0) as of_most,
    from_age_70 / nullif(highest_from_age_70, 0) as of_most_from_age_70,
    -- In standard deviations of the difference between two Poisson counts.
    sqrt(2) * (sqrt(fewest_expected) - sqrt(total)) as shortfall,
    sqrt(2) * (sqrt(total) - sqrt(most_expected)) as excess
from expectations
