-- Grain: one row per area.
select area, name, parent, first_year, last_year, successor
from {{ ref('stg_areas') }}
where is_wanted and is_pending
order by area
