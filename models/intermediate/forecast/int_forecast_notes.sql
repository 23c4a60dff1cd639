-- Grain: one row per note on projections and forecasts. A note's year is the base year.
{{ config(materialized='view') }}

select area, year, 'projection' as kind, severity, code, message
from {{ ref('int_projected_years') }}
where message is not null
union all
select area, year, 'forecast', severity, code, message
from {{ ref('int_simulations') }}
where message is not null
union all
select
    area, null, 'mortality_laws', 'info', 'laws_not_fitted',
    'Some laws of mortality are not fitted: each needs 10 deaths at ages 30 to 99 per parameter.'
from {{ ref('int_mortality_laws') }}
where parameters is null
group by area
