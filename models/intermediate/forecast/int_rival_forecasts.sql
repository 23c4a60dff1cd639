-- Grain: one row per area, rule of thumb, origin, year and indicator of the backtest.
with cases as (
    select distinct area, origin, year, indicator, observed from {{ ref('forecast_backtest') }}
),

outcomes as (
    select * from {{ ref('int_observed_indicators') }}
),

origins as (
    select distinct area, origin from cases
),

-- The origin's 1 January was known; its events were not.
known as (
    select area, origin, indicator, year, observed
    from outcomes
    inner join origins using (area)
    where year <= origin - is_event::integer
    qualify year >= max(year) over (partition by area, origin, indicator) - 10
),

trends as (
    select
        area, origin, indicator,
        max(year) as last_year,
        arg_max(observed, year) as last_level,
        (last_level - arg_min(observed, year)) / nullif(last_year - min(year), 0) as slope
    from known
    group by area, origin, indicator
)

select area, 'no_change' as model, origin, year, indicator, observed, last_level as p50
from cases
inner join trends using (area, origin, indicator)
union all
select
    area, 'straight_line' as model, origin, year, indicator, observed,
    last_level + slope * (year - last_year) as p50
from cases
inner join trends using (area, origin, indicator)
where slope is not null
