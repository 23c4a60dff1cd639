-- Grain: one row per note.
with notes as (
    select * from {{ ref('int_input_notes') }}
    union all by name
    select * from {{ ref('int_population_notes') }}
    union all by name
    select * from {{ ref('int_mortality_notes') }}
    union all by name
    select * from {{ ref('int_fertility_notes') }}
    union all by name
    select * from {{ ref('int_marriage_notes') }}
    union all by name
    select * from {{ ref('int_quality_notes') }}
    union all by name
    select * from {{ ref('int_ageing_notes') }}
    union all by name
    select * from {{ ref('int_forecast_notes') }}
)

select distinct area, year::integer as year, kind, severity, message, code
from notes
order by all
