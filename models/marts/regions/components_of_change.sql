-- Grain: one row per area and year.
with yearly_indicators as (
    select * from {{ ref('yearly_indicators') }}
),

recorded as (
    select * from {{ ref('int_yearly_moves') }}
),

next_years as (
    select area, year - 1 as year, population as next_population from yearly_indicators
),

components as (
    select
        area, year, population, births, deaths, internal_arrivals, internal_departures,
        recorded.immigration, recorded.emigration, territorial_change, next_population,
        stated_balance is not null as has_balance,
        internal_arrivals - internal_departures as net_internal_migration,
        recorded.immigration - recorded.emigration as net_foreign_migration,
        -- A stated balance counts every move, so it is not added to the others.
        coalesce(
            stated_balance, net_internal_migration + net_foreign_migration,
            net_internal_migration, net_foreign_migration
        ) as recorded_net_migration
    from yearly_indicators
    left join recorded using (area, year)
    left join next_years using (area, year)
)

select
    area, year, population, births, deaths,
    internal_arrivals, internal_departures, net_internal_migration, immigration, emigration,
    coalesce(net_foreign_migration, if(has_balance, recorded_net_migration - net_internal_migration, null))
        as net_foreign_migration,
    recorded_net_migration, territorial_change,
    next_population - population - births + deaths
    - coalesce(recorded_net_migration, 0) - coalesce(territorial_change, 0) as unexplained,
    next_population
from components
order by area, year
