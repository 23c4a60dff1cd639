-- Grain: one row per area, whether or not the setting `areas` wants it.
with contents as (
    select * from {{ source('raw', 'current_contents') }}
),

settings as (
    select (settings ->> 'areas')::json::varchar[] as wanted_areas from {{ source('raw', 'settings') }}
),

loaded as (
    select
        area,
        -- A list of areas outranks the names that came with figures, and a newer load an older.
        arg_max(name, (kind = 'areas', load, name)) as name,
        arg_max(nullif(parent, area), (kind = 'areas', load, parent)) as stated_parent,
        bool_or(kind = 'areas' and parent is not null) as is_listed,
        bool_or(kind <> 'areas') as has_figures,
        max(first_year) as stated_first_year,
        max(last_year) as stated_last_year,
        nullif(max(successor), area) as successor,
        min(year) as first_figures,
        -- The count that closes an area's last year is of the next 1 January.
        coalesce(max(year) filter (kind <> 'population'), max(year)) as last_figures,
        max(similar_to) as similar_to
    from contents
    group by area
),

ends as (
    select
        ended.area, ended.successor, ended.first_figures,
        coalesce(ended.stated_last_year, heir.stated_first_year - 1, ended.last_figures) as last_year
    from loaded as ended
    left join loaded as heir on ended.successor = heir.area
    where ended.stated_last_year is not null or ended.successor is not null
),

populations as (
    select area, year, arg_max(total, load) as persons
    from contents
    where kind = 'population'
    group by area, year
),

forerunners_populations as (
    select successor as area, year, sum(persons) as persons
    from populations
    inner join ends using (area)
    group by successor, year
),

carried_back as (
    select distinct area
    from populations as heir
    inner join forerunners_populations as forerunners using (area, year)
    where abs(heir.persons - forerunners.persons) < 0.5
),

-- A successor is new if its figures start late, or only repeat those of its forerunners.
-- Otherwise it was there before, and absorbed them.
beginnings as (
    select heir.area, max(ends.last_year) + 1 as first_year
    from ends
    inner join loaded as heir on ends.successor = heir.area
    left join carried_back on heir.area = carried_back.area
    group by heir.area, heir.first_figures, carried_back.area
    having heir.first_figures >= max(ends.last_year) + (min(ends.first_figures) < max(ends.last_year))::integer
        or carried_back.area is not null
),

with_parents as (
    select
        loaded.*,
        coalesce(stated_first_year, beginnings.first_year) as first_year,
        ends.last_year,
        nullif(regexp_extract(area, '^([\pL\pN_][\pL\pN_ ./-]*)/[^/]+$', 1), '') as prefix,
        coalesce(stated_parent, prefix) as parent
    from loaded
    left join ends using (area)
    left join beginnings using (area)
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
    select area, name, parent, has_figures, first_year, last_year, successor, similar_to from with_parents
    union all by name
    select parent as area, false as has_figures
    from parts
    anti join loaded on parts.parent = loaded.area
    group by parent
    having count(*) > 1 and bool_and(is_vouched_for)
)

select
    everywhere.*,
    parts.area is not null as is_part,
    coalesce(is_vouched_for, false) as is_vouched_for,
    coalesce(list_contains(wanted_areas, area), true) as is_wanted
from everywhere
left join parts using (area)
cross join settings
