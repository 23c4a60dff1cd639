-- Grain: one row per area, series, year, sex and age group or Lexis shape as given.
with cells as (
    select
        area, as_of, year, sex,
        {{ age_group_to_110() }},
        -- Past 110 nothing is told apart, and a cohort's shape at 109 ends there.
        case
            when cohort is null or figures.age >= 110 then 'square'
            when figures.age_width = 2 then 'cohort'
            when cohort = year - figures.age then 'lower'
            else 'upper'
        end as shape,
        {{ strict_sum('value') }} as value
    from ({{ figures(['deaths'], by_age=true) }}) as figures
    group by all
),

spread as (
    {{ spread_unknown('cells', ['area', 'as_of', 'year']) }}
)

select
    area, as_of, year, sex, age, age_width, shape,
    value * factor as deaths,
    shape <> 'cohort' and {{ is_group() }} as is_group,
    factor <> 1 as has_unknown
from spread
