-- Grain: one row per note on projections and forecasts. A note's year is the base year.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with projected_years as (
    select * from {{ ref('int_projected_years') }}
),

simulations as (
    select * from {{ ref('int_simulations') }}
),

mortality_laws as (
    select * from {{ ref('mortality_laws') }}
)

select area, year, 'projection' as kind, severity, code, message
from projected_years
where message is not null
union distinct
select area, year, 'forecast', severity, code, message
from simulations
where message is not null
union distinct
select
    area, null, 'mortality_laws', 'info', 'laws_not_fitted',
    'Some laws of mortality are not fitted: each needs 10 deaths at ages 30 to 99 per parameter.'
from mortality_laws
where parameters is null
group by area
