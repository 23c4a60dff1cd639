-- Grain: one row per entry of the setting `accept`.
with settings as (
    select * from {{ source('raw', 'settings') }}
),

entries as (
    select unnest((settings -> 'accept')::json[]) as entry from settings
)

select entry ->> 'code' as code, (entry -> 'area')::varchar[] as areas, (entry -> 'year')::integer[] as years
from entries
