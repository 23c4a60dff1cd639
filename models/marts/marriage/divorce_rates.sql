-- Grain: one row per area, year and group of durations.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'divorces'
),

marriages as (
    select area, year as marriage_year, marriages from {{ ref('int_marriages') }}
),

settings as (
    select absent_rows_are_zero from {{ ref('stg_settings') }}
),

cells as (
    select
        area, year,
        coalesce(duration, year - marriage_year) as duration,
        if(marriage_year is null, duration_width, coalesce(duration_width, 1)) as duration_width,
        {{ strict_sum('value') }} as divorces
    from figures
    group by all
),

-- Divorces of unknown duration are shared out in proportion.
spread as (
    select
        area, year, duration, duration_width,
        divorces * (1 + coalesce(
            sum(divorces) filter (duration is null) over whole_year
            / nullif(sum(divorces) filter (duration is not null) over whole_year, 0),
            0
        )) as divorces
    from cells
    window whole_year as (partition by area, year)
    -- A lone open group is a total without durations.
    qualify duration is not null and (duration > 0 or duration_width is not null)
),

in_order as (
    select *, lag(duration + duration_width, 1, 0) over (partition by area, year order by duration) as gap_start
    from spread
),

-- A duration without a row, below one that has a row, is unknown and not zero.
with_gaps as (
    select * from spread
    union all by name
    select area, year, gap_start as duration, in_order.duration - gap_start as duration_width
    from in_order
    cross join settings
    where gap_start < in_order.duration and not absent_rows_are_zero
),

marriage_years as (
    select
        *,
        (year - unnest(range(duration, coalesce(duration + duration_width, greatest(51, duration + 1)))))::integer
            as marriage_year
    from with_gaps
),

groups as (
    select area, year, duration, duration_width, divorces, {{ strict_sum('marriages') }} / count(*) as marriages
    from marriage_years
    left join marriages using (area, marriage_year)
    group by area, year, duration, duration_width, divorces
)

select *, divorces / nullif(marriages, 0) as divorce_rate
from groups
order by area, year, duration
