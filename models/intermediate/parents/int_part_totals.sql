-- Grain: one row per parent area and 1 January on which it and all its parts have a count.
with areas as (
    select * from {{ ref('stg_areas') }}
),

counted_parts as (
    select * from {{ ref('int_counted_parts') }}
),

figures as (
    select * from {{ ref('stg_figures') }}
),

parts as (
    select area as parent, year, part as area
    from counted_parts
    inner join areas using (area)
    where kind = 'population' and is_wanted
),

families as (
    select unnest([area, parent]) as area from parts
),

totals as (
    select area, year, {{ both_sexes('value') }} as persons
    from figures
    semi join families using (area)
    where kind = 'population' and date is null and borders is null
    group by area, year
)

select parts.parent as area, parts.year, sum(of_part.persons) as of_parts, any_value(of_parent.persons) as own
from parts
left join totals as of_part using (area, year)
inner join totals as of_parent on parts.parent = of_parent.area and parts.year = of_parent.year
group by parts.parent, parts.year
having count(of_part.persons) = count(*)
