-- Grain: one row per area, whether or not this build computes it.
with contents as (
    select * from {{ source('raw', 'current_contents') }}
),

loaded as (
    select
        area,
        -- A list of areas outranks the names that came with figures, and a newer load an older.
        arg_max(name, (kind = 'areas', load, name)) as name,
        arg_max(nullif(parent, area), (kind = 'areas', load, parent)) as stated_parent,
        bool_or(kind = 'areas' and parent is not null) as is_listed,
        bool_or(kind <> 'areas') as has_figures
    from contents
    group by area
),

with_parents as (
    select
        *,
        nullif(regexp_extract(area, '^([\pL\pN_][\pL\pN_ ./-]*)/[^/]+$', 1), '') as prefix,
        coalesce(stated_parent, prefix) as parent
    from loaded
),

-- Parts that together make up their parent. Subgroups may overlap each other and the regions, so
-- they count only where there are no regions, and only if listed or plainly urban and rural.
parts as (
    select
        area,
        parent,
        coalesce(parent = prefix, false) as is_subgroup,
        -- A download may hold any few regions, so only the user's own list vouches for them all.
        is_listed or coalesce(area in (prefix || '/urban', prefix || '/rural'), false) as is_vouched_for
    from with_parents
    where is_vouched_for or (stated_parent is not null and not is_subgroup)
    qualify not is_subgroup or bool_and(is_subgroup) over (partition by parent)
),

everywhere as (
    select area, name, parent, has_figures from with_parents
    union all by name
    select parent as area, false as has_figures
    from parts
    where parent not in (select area from loaded)
    group by parent
    having count(*) > 1 and bool_and(is_vouched_for)
)

select
    area,
    coalesce(everywhere.name, countries.name, area) as name,
    everywhere.parent,
    has_figures,
    area in (select area from parts) as is_part,
    area in (select area from parts where is_vouched_for) as is_vouched_for,
    coalesce(list_contains({{ setting('areas') }}, area), true) as is_wanted,
    area not in (select area from {{ source('build', 'kept_areas') }}) as is_pending
from everywhere
left join {{ ref('countries') }} as countries using (area)
