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

-- A total without ages comes here only if it is zero, and then it is zero for each sex too.
sexed_cells as (
    select cells.* replace (coalesce(counted.sex, cells.sex) as sex)
    from cells
    left join (
        select distinct area, sex from {{ ref('int_count_groups') }}
    ) as counted on cells.area = counted.area and cells.sex = 'total' and cells.age = 0 and cells.age_width is null
),

spread as (
    {{ spread_unknown('sexed_cells', ['area', 'as_of', 'year']) }}
)

select
    area, as_of, year, sex, age, age_width, shape,
    value * factor as deaths,
    shape <> 'cohort' and {{ is_group() }} as is_group,
    factor <> 1 as has_unknown
from spread
