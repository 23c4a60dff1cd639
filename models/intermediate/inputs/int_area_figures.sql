-- Grain: one row per figure, given or summed, of the areas that this build computes.
select *
from {{ ref('stg_figures') }}
where area in (select area from {{ ref('stg_areas') }} where is_wanted and is_pending)
union all by name
select * from {{ ref('int_summed_figures') }}
