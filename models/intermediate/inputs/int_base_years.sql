-- Grain: one row per area and year that a forecast or a backtest starts from.
-- A forecast must see nothing later, not even through an estimate. So where later figures exist,
-- everything is derived once more from the earlier ones alone: the series `as_of` the base year.
with coverage as (
    select * from {{ ref('int_coverage') }}
),

counts as (
    select
        area, year, date, is_census,
        sexes = 2 and total is not null as is_whole,
        year - lag(year) over (partition by area order by year, date nulls first) as years_since
    from coverage
    where kind = 'population' and is_by_age and borders is null
),

last_counts as (
    select
        area,
        year as count_year,
        -- A yearly series of estimates is only waiting for its next one.
        is_census or date is not null or coalesce(years_since, 0) <> 1 as is_occasional
    from counts
    qualify row_number() over (partition by area order by is_whole desc, year desc, date desc nulls last) = 1
),

years_with_flows as (
    select area, year, any_value(count_year) as count_year
    from coverage
    inner join last_counts using (area)
    where year >= count_year and total is not null
    group by area, year
    having bool_or(kind = 'deaths' and is_by_age)
        and bool_or(kind in ('births', 'births_by_age', 'births_by_month'))
        and (
            bool_or(is_occasional)
            or (bool_or(kind = 'immigration') and bool_or(kind = 'emigration'))
        )
),

unbroken_years as (
    select area, year
    from years_with_flows
    qualify row_number() over (partition by area order by year) = year - count_year + 1
),

latest as (
    select area, greatest(any_value(count_year), max(year) + 1) as latest_year
    from last_counts
    left join unbroken_years using (area)
    group by area
),

sound_years as (
    select area, max(year) as sound_year
    from (select area, latest_year, unnest(range(latest_year - 30, latest_year + 1))::integer as year from latest)
    anti join (select area, year from {{ ref('int_faulty_years') }} where is_no_base) using (area, year)
    inner join (select area, min(year) as first_count from counts group by area) using (area)
    where year >= first_count
    group by area
),

requested as (
    select
        area, latest_year,
        coalesce({{ setting('base_year') }}, sound_year, latest_year) as base_year,
        true as is_forecast
    from latest
    left join sound_years using (area)
    where area not in (select area from {{ ref('stg_areas') }} where last_year is not null)
    union all
    select area, latest_year, unnest({{ setting('backtest_origins') }}), false
    from latest
),

horizons as (
    select area, max(year + (kind <> 'population' or date is not null)::integer) as data_reach
    from coverage
    where kind not in ('marriages', 'divorces')
    group by area
)

select
    area,
    base_year,
    latest_year,
    if(base_year = latest_year and data_reach <= base_year, {{ all_data() }}, base_year) as as_of,
    bool_or(is_forecast) as is_forecast,
    bool_or(not is_forecast) as is_backtest
from requested
inner join horizons using (area)
group by area, base_year, latest_year, as_of
