-- Grain: one row per parent area and 1 January on which it and all its parts have a count.
{{ config(materialized='view') }}

with areas as (
    select * from {{ ref('stg_areas') }}
),

parts as (
    select area, parent, count(*) over (partition by parent) as parts
    from areas
    where is_part and parent in (select area from areas where is_wanted and is_pending)
    qualify parts > 1
),

totals as (
    select area, year, {{ both_sexes('value') }} as persons
    from {{ ref('stg_figures') }}
    where kind = 'population' and date is null and borders is null
        and area in (select unnest([area, parent]) from parts)
    group by area, year
)

select parent, year, sum(persons) as of_parts, any_value(own) as own
from totals
inner join parts using (area)
inner join (select area as parent, year, persons as own from totals) using (parent, year)
group by parent, year
having count(persons) = any_value(parts)
