-- Grain: one row per figure that is neither withdrawn nor replaced.
with figures as (
    select * from {{ source('raw', 'figures') }}
),

current_contents as (
    select * from {{ source('raw', 'current_contents') }}
)

select figures.* exclude (load, file, name, parent, first_year, last_year, successor, replaced_by)
from figures
semi join current_contents using (load, file, kind, area, year)
where replaced_by is null
