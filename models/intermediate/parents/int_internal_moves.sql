-- Grain: one row per area and year with recorded moves within the country.
-- An area's departures stand in the rows of their destinations, so this reads across areas.
with recursive figures as (
    select * from {{ ref('stg_figures') }}
    where kind in ('internal_migration', 'internal_departures') and origin is distinct from area
),

areas as (
    select * from {{ ref('stg_areas') }}
),

lineages as (
    select area, area as whole from areas
    union
    select lineages.area, areas.parent as whole
    from lineages
    inner join areas on lineages.whole = areas.area and areas.is_part
),

lines as (
    select area, list(whole) as wholes from lineages
    group by area
),

spans as (
    select kind, area, origin, year, coalesce(span_years, 1) as years, {{ strict_sum('value') }} as persons
    from figures
    group by all
),

-- A census's transitions are spread evenly over their years, unless a shorter span has the year.
yearly as (
    select kind, area, origin, year + step as year, persons / years as persons
    from spans
    cross join unnest(range(years)) as steps (step)
    qualify years = min(years) over (partition by kind, area, origin, spans.year + step)
),

covered as (
    select whole, year as covered_year from yearly
    inner join lineages using (area)
    where origin is not null and whole <> area
),

-- Moves that are given at several levels count once, at the lowest.
flows as (
    select year, persons, destinations.wholes as reached, coalesce(origins.wholes, [origin]) as departed
    from yearly
    inner join lines as destinations using (area)
    left join lines as origins on yearly.origin = origins.area
    anti join covered on yearly.area = covered.whole and yearly.year = covered_year
    where origin is not null
),

sides as (
    select year, persons, 'internal_migration' as kind, departed as other_side, unnest(reached) as area from flows
    union all
    select year, persons, 'internal_departures' as kind, reached as other_side, unnest(departed) as area from flows
),

-- A move counts for every whole whose border it crosses.
crossings as (
    select area, year, kind, if(list_contains(other_side, area), 0, persons) as persons, true as has_origin from sides
    union all
    select area, year, kind, persons, false as has_origin from yearly
    where origin is null
),

-- An area's own total has the moves of unlisted origins and destinations too.
totals as (
    select area, year, kind, {{ strict_sum('persons') }} as persons
    from crossings
    group by area, year, kind, has_origin
    qualify has_origin = min(has_origin) over (partition by area, year, kind)
)

select
    area, year::integer as year,
    max(persons) filter (kind = 'internal_migration') as internal_arrivals,
    max(persons) filter (kind = 'internal_departures') as internal_departures
from totals
group by area, year
