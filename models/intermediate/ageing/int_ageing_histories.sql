-- Grain: one row per area and scenario, with the series and the observed years that it starts from.
-- The scenario is empty for the observed past itself.
with areas as (
    select * from {{ ref('areas') }}
),

bases as (
    select * from {{ ref('int_forecast_bases') }}
    where is_forecast
),

scenarios as (
    select distinct area, scenario from {{ ref('projection') }}
),

settings as (
    select ageing_spans from {{ ref('stg_settings') }}
)

select area, '' as scenario, area as series, 0 as first_year, 9999 as base_year
from areas
union all
select area, scenario, series, base_year - list_max(ageing_spans) as first_year, base_year
from bases
inner join scenarios using (area)
cross join settings
