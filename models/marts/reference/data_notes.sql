-- Grain: one row per note.
with notes as (
    select * from {{ ref('int_input_notes') }}
    union all by name
    select * from {{ ref('int_check_notes') }}
    union all by name
    select area, year, kind, severity, code, message from {{ ref('int_family_notes') }}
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
    union all by name
    select * from {{ ref('int_yearbook_notes') }}
),

areas as (
    select * from {{ ref('stg_areas') }}
),

accepted as (
    select * from {{ ref('stg_accepted_notes') }}
),

judged as (
    select
        *,
        severity <> 'info'
        and exists (
            select 1 from accepted
            where accepted.code = notes.code and {{ accepts('notes') }}
        ) as is_accepted
    from notes
    semi join areas using (area)
)

select distinct
    area, year::integer as year, kind,
    if(is_accepted, 'info', severity) as severity,
    if(is_accepted, 'Accepted as true: ', '') || message as message,
    code
from judged
order by all
