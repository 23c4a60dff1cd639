-- Grain: one row per area and year with recorded moves.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind in ('immigration', 'emigration', 'net_migration')
),

internal_moves as (
    select * from {{ ref('int_internal_moves') }}
),

totals as (
    select
        area, year, kind,
        -- One sex alone is not the whole, and neither is a table with an empty cell.
        if(
            bool_or(sex = 'female') is not distinct from bool_or(sex = 'male') and not bool_or({{ is_missing_cell() }}),
            sum(value), null
        ) as persons
    from figures
    group by area, year, kind
),

across_borders as (
    select
        area, year,
        max(persons) filter (kind = 'immigration') as immigration,
        max(persons) filter (kind = 'emigration') as emigration,
        max(persons) filter (kind = 'net_migration') as stated_balance
    from totals
    group by area, year
)

select area, year, immigration, emigration, stated_balance, internal_arrivals, internal_departures
from across_borders
full join internal_moves using (area, year)
