-- Grain: one row per area, series, sex and count, with the next count and how to get there.
with counts as (
    select
        area, as_of, sex, year, year_fraction,
        max(territory) as territory,
        bool_or(borders_change) as borders_change
    from {{ ref('int_counts') }}
    where age = 0
    group by all
),

intervals as (
    select
        area, as_of, sex,
        year as start_year,
        year_fraction as start_fraction,
        lead(year) over in_time as next_year,
        lead(year_fraction) over in_time as end_fraction,
        coalesce(
            territory <> lead(territory) over in_time and not lead(borders_change) over in_time, false
        ) as crosses_borders,
        lag(year) over in_time is null as is_first
    from counts
    window in_time as (partition by area, as_of, sex order by year, year_fraction)
)

select
    intervals.* exclude (next_year),
    coalesce(next_year, last_year) as end_year,
    case
        when next_year is null then 'carried_forward'
        when crosses_borders then null
        when next_year + end_fraction - start_year - start_fraction < 1.01 then 'interpolated'
        else 'intercensal'
    end as method,
    -- The last 1 January that has to be estimated.
    end_year - coalesce(end_fraction = 0, false)::integer as last_estimate
from intervals
inner join {{ ref('int_series') }} using (area, as_of)
