-- Grain: one row per parent area, kind, year and part that belongs in the parent's sum.
with areas as (
    select * from {{ ref('stg_areas') }}
),

contents as (
    select distinct area, kind, year from {{ source('raw', 'current_contents') }}
),

counted as (
    {{ counted_parts('areas', 'contents') }}
)

select * from counted
