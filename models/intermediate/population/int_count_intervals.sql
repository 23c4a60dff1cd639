-- Grain: one row per area, sex and count, with the next count and how to get there.
with given as (
    select * from {{ ref('int_given_counts') }}
    where age = 0
),

series as (
    select * from {{ ref('int_series') }}
),

all_counts as (
    select
        area, sex, year, year_fraction,
        max(territory) filter (not in_old_borders) as territory,
        bool_or(in_old_borders) as borders_change
    from given
    group by all
    having not bool_and(in_old_borders)
),

counts as (
    {{ for_each_series('all_counts', 'series', known_from='year + ceil(year_fraction)') }}
),

intervals as (
    select
        area, sex,
        year as start_year,
        year_fraction as start_fraction,
        lead(year) over in_time as next_year,
        lead(year_fraction) over in_time as end_fraction,
        coalesce(
            territory <> lead(territory) over in_time and not lead(borders_change) over in_time, false
        ) as crosses_borders,
        lag(year) over in_time is null as is_first
    from counts
    window in_time as (partition by area, sex order by year, year_fraction)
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
inner join series using (area)
