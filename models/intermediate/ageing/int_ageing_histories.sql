-- Grain: one row per area and scenario, with the observed years that it starts from. The scenario
-- is empty for the observed past itself.
{{ config(materialized='view') }}

select area, '' as scenario, as_of, 0 as first_year, 9999 as base_year
from {{ ref('int_series') }}
where as_of = {{ all_data() }}
union all
select area, scenario, as_of, base_year - {{ setting('list_max(ageing_spans)') }}, base_year
from {{ ref('int_forecast_bases') }}
inner join (select distinct area, scenario from {{ ref('int_projected_births') }}) using (area)
where is_forecast
