-- Grain: one row per series: an area with all its figures, or as it was known on an earlier 1 January.
-- A forecast must see nothing later than its base year, not even through an estimate. So where later
-- figures exist, the earlier ones go through the models once more, as an area of their own. The
-- models need not know: to them, `area` is the series.
with coverage as (
    select * from {{ ref('int_coverage') }}
),

errors as (
    select * from {{ ref('int_figure_errors') }}
),

lasting_areas as (
    select * from {{ ref('areas') }}
    where last_year is null
),

settings as (
    select base_year as chosen_base_year, backtest_origins from {{ ref('stg_settings') }}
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
        date is not null as is_dated,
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

-- The last 1 January to which the population can be carried forward.
latest as (
    select
        area,
        greatest(any_value(count_year), max(year) + 1) as latest_year,
        -- That 1 January is known only through the count later in its year.
        bool_or(is_dated) and max(year) is null as needs_later_count
    from last_counts
    left join unbroken_years using (area)
    group by area
),

horizons as (
    select
        area,
        max(year + (kind <> 'population' or date is not null)::integer)
        filter (kind not in ('marriages', 'divorces')) as all_known_from
    from coverage
    group by area
),

candidate_years as (
    select area, unnest(range(greatest(latest_year - 30, min(year)), latest_year + 1))::integer as year
    from latest
    inner join counts using (area)
    group by area, latest_year
),

sound_years as (
    select area, max(year) as sound_year
    from candidate_years
    anti join errors
        on candidate_years.area = errors.area and candidate_years.year between first_unsound_base and last_unsound_base
    group by area
),

requested as (
    select latest.*, coalesce(chosen_base_year, sound_year, latest_year) as base_year, true as is_forecast
    from latest
    semi join lasting_areas using (area)
    left join sound_years using (area)
    cross join settings
    union all
    select latest.*, unnest(backtest_origins) as base_year, false as is_forecast
    from latest
    cross join settings
),

bases as (
    select
        area, base_year,
        base_year = latest_year and (all_known_from <= base_year or needs_later_count) as sees_everything,
        bool_or(is_forecast) as is_forecast,
        bool_or(not is_forecast) as is_backtest
    from requested
    inner join horizons using (area)
    group by area, base_year, sees_everything
),

present_bases as (
    select * from bases
    where sees_everything
)

select area, area as loaded_area, null::integer as as_of, latest_year as last_year, base_year, is_forecast, is_backtest
from horizons
left join latest using (area)
left join present_bases using (area)
union all
select
    -- The control character keeps it apart from any code that a user might choose.
    printf('%s %sas of %d', area, chr(31), base_year) as series,
    area as loaded_area,
    base_year as as_of,
    base_year as last_year,
    base_year, is_forecast, is_backtest
from bases
where not sees_everything
