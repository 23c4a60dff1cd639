-- Grain: one row per area and year. A marriage has two spouses, so the sexes are never added.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'marriages'
),

gaps as (
    select area, year, unnest(sexes_with_absent_rows) as sex from {{ ref('int_coverage') }}
    where kind = 'marriages'
),

by_sex as (
    select area, year, sex, {{ strict_sum('value') }} as marriages
    from figures
    where sex <> 'unknown' and not (age is null and value is null)
    group by area, year, sex
    -- A table of first marriages alone does not give them all.
    having count(marriage_order) = 0 or (bool_or(marriage_order = 'first') and bool_or(marriage_order <> 'first'))
)

select area, year, arg_min(marriages, list_position(['total', 'female', 'male'], sex)) as marriages
from by_sex
anti join gaps using (area, year, sex)
group by area, year
