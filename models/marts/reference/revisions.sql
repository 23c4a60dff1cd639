-- Grain: one row per load and input figure that it changed, added or removed in a year that was
-- already loaded.
{% set keys = [
    'kind', 'area', 'year', 'sex', 'age', 'age_width', 'cohort', 'date', 'borders', 'month',
    'marital_status', 'marriage_order', 'duration', 'duration_width', 'marriage_year', 'end_year'
] %}

with contents as (
    select distinct load, kind, area, year
    from {{ source('raw', 'contents') }}
    inner join {{ source('raw', 'loads') }} using (load)
    where withdrawn_at is null
        and area in (select area from {{ ref('stg_areas') }} where is_wanted and is_pending)
),

replacements as (
    select *, lag(load) over (partition by kind, area, year order by load) as replaced_load
    from contents
    qualify replaced_load is not null
),

sides as (
    select kind, area, year, load as new_load, replaced_load, unnest([load, replaced_load]) as load
    from replacements
),

figures as (
    select
        figures.*, new_load, replaced_load,
        load = new_load as is_new,
        -- Where only one of the two loads gives cohorts, they are compared by Lexis square.
        count(cohort) over (partition by new_load, kind, area, year, load) > 0 as has_cohorts
    from {{ source('raw', 'figures') }} as figures
    inner join sides using (load, kind, area, year)
),

comparable as (
    select
        * replace (
            if(
                bool_and(has_cohorts) over (partition by new_load, kind, area, year) or age_width = 2,
                cohort, null
            ) as cohort
        )
    from figures
)

select
    new_load as load,
    replaced_load,
    {{ keys | join(', ') }},
    sum(value) filter (not is_new) as old_value,
    sum(value) filter (is_new) as new_value
from comparable
group by all
having coalesce(abs(old_value - new_value) > 1e-9, (old_value is null) <> (new_value is null))
