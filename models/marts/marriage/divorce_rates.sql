-- Grain: one row per area, year and group of durations.
with cells as (
    select
        area, year,
        coalesce(duration, year - marriage_year) as duration,
        if(marriage_year is null, duration_width, coalesce(duration_width, 1)) as duration_width,
        {{ strict_sum('value') }} as divorces
    from {{ ref('int_area_figures') }}
    where kind = 'divorces'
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

-- A duration without a row, below one that has a row, is unknown and not zero.
gaps as (
    select area, year, gap_start as duration, duration - gap_start as duration_width, null::double as divorces
    from (
        select *, lag(duration + duration_width, 1, 0) over (partition by area, year order by duration) as gap_start
        from spread
    )
    where gap_start < duration and not {{ setting('absent_rows_are_zero') }}
),

marriage_years as (
    select
        * exclude (year),
        year as divorce_year,
        (year - unnest(range(duration, coalesce(duration + duration_width, greatest(51, duration + 1)))))::integer
            as year
    from (
        select * from spread
        union all by name
        select * from gaps
    )
),

groups as (
    select
        area, divorce_year as year, duration, duration_width, divorces,
        {{ strict_sum('marriages') }} / count(*) as marriages
    from marriage_years
    left join {{ ref('int_marriages') }} using (area, year)
    group by area, divorce_year, duration, duration_width, divorces
)

select *, divorces / nullif(marriages, 0) as divorce_rate
from groups
order by area, year, duration
