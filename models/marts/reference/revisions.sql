-- Grain: one row per load and input figure that it changed, added or removed in a year that was
-- already loaded.
{% set keys = [
    'kind', 'area', 'year', 'sex', 'age', 'age_width', 'cohort', 'date', 'borders', 'month',
    'marital_status', 'marriage_order', 'duration', 'duration_width', 'marriage_year', 'end_year'
] %}

with revised_figures as (
    select * from {{ ref('stg_revised_figures') }}
),

areas as (
    select * from {{ ref('areas') }}
),

counted as (
    select * from revised_figures semi join areas using (area)
),

sides as (
    select *, load as new_load, true as is_new from counted
    where load > first_load
    union all
    select *, replaced_by as new_load, false as is_new from counted
    where replaced_by is not null
),

with_cohorts as (
    select
        *,
        count(cohort) over (partition by new_load, kind, area, year, is_new) > 0 as has_cohorts,
        coalesce(
            max(load) filter (not is_new) over (partition by new_load, kind, area, year), first_load
        ) as replaced_load
    from sides
),

-- Where only one of the two loads gives cohorts, they are compared by Lexis square.
comparable as (
    select
        * replace (
            if(
                bool_and(has_cohorts) over (partition by new_load, kind, area, year) or age_width = 2,
                cohort, null
            ) as cohort
        )
    from with_cohorts
)

select
    new_load as load,
    replaced_load,
    {{ keys | join(', ') }},
    sum(value) filter (not is_new) as old_value,
    sum(value) filter (is_new) as new_value,
    week,
    birth_order,
    origin,
    span_years
from comparable
group by all
having coalesce(abs(old_value - new_value) > 1e-9, (old_value is null) <> (new_value is null))
