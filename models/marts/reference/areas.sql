-- Grain: one row per area.
with areas as (
    select * from {{ ref('stg_areas') }}
),

countries as (
    select * from {{ ref('countries') }}
)

select area, coalesce(areas.name, countries.name, area) as name, parent, first_year, last_year, successor
from areas
left join countries using (area)
where is_wanted
order by area
