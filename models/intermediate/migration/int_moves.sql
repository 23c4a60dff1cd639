-- Grain: one row per destination (`area`), origin, span of years, sex and age group.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'internal_migration' and origin <> area and value is not null
),

cells as (
    select
        area, origin, year,
        coalesce(span_years, 1) as span_years,
        if(sex in ('female', 'male'), sex, 'total') as sex,
        least(coalesce(age, 0), 110) as first_age,
        least(coalesce(age + age_width, 111), 111) as end_age,
        value
    from figures
)

select * exclude (value), {{ exact_sum('value') }} as persons
from cells
group by all
