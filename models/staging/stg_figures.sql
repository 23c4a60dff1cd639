-- Grain: one row per figure that no newer load replaces.
select figures.* exclude (load, file, name, parent)
from {{ source('raw', 'figures') }} as figures
semi join {{ source('raw', 'current_contents') }} using (load, kind, area, year)
