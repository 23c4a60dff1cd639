-- Grain: one row per area.
with recursive areas as (
    select * from {{ ref('areas') }}
),

hierarchy as (
    select area, parent, is_part from {{ ref('stg_areas') }}
),

levels as (
    -- Without its parent, nothing says what else an area overlaps, so it stands with its siblings only.
    select child.area, (child.parent is not null)::integer as steps, coalesce(' of ' || child.parent, '') as branch
    from hierarchy as child
    anti join hierarchy as parents on child.parent = parents.area
    union all
    -- A subgroup that may overlap others starts levels of its own.
    select
        child.area,
        levels.steps + child.is_part::integer as steps,
        levels.branch || if(child.is_part, '', ', ' || regexp_extract(child.area, '[^/]*$')) as branch
    from levels
    inner join hierarchy as child on levels.area = child.parent
),

named as (
    select
        *,
        -- A chart groups by name, and would add up a town and the district named after it.
        if(count(*) over (partition by name) > 1, name || ' (' || area || ')', name) as area_name
    from areas
)

select
    named.area, named.area_name,
    -- Areas that are each other's parents have no top to count from.
    coalesce('level ' || levels.steps || levels.branch, 'only ' || named.area) as area_level,
    named.parent,
    coalesce(parents.area_name, named.parent) as parent_name,
    named.first_year, named.last_year
from named
left join levels on named.area = levels.area
left join named as parents on named.parent = parents.area
order by named.area
