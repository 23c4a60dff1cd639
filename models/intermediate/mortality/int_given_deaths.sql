-- Grain: one row per area, year, sex and age group or Lexis shape as given, with the unknown shared out.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'deaths'
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

counted_sexes as (
    select distinct area, sex from {{ ref('int_given_counts') }}
    where age = 0
),

cells as (
    select
        area, year, sex,
        {{ age_group_to_110() }},
        case
            -- Past 110 nothing is told apart: all of it counts as the lower triangle.
            when figures.age >= 110 then 'lower'
            when cohort is null then 'square'
            when figures.age_width = 2 then 'cohort'
            when cohort = year - figures.age then 'lower'
            else 'upper'
        end as shape,
        {{ strict_sum('value') }} as value
    from figures
    semi join coverage on {{ is_given_by_age('figures', 'coverage') }}
    group by all
),

-- A total without ages comes here only if it is zero, and then it is zero for each sex too.
sexed_cells as (
    select cells.* replace (coalesce(counted_sexes.sex, cells.sex) as sex)
    from cells
    left join counted_sexes
        on cells.area = counted_sexes.area and cells.sex = 'total' and cells.age = 0 and cells.age_width is null
),

spread as (
    {{ spread_unknown('sexed_cells', ['area', 'year']) }}
)

select
    area, year, sex, age, age_width, shape,
    value * factor as deaths,
    shape <> 'cohort' and {{ is_group() }} as is_group,
    factor <> 1 as has_unknown
from spread
