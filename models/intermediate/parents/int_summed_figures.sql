-- Grain: one row per figure of a parent area that is the sum of its parts' figures.
with areas as (
    select * from {{ ref('stg_areas') }}
),

figures as not materialized (
    select * from {{ ref('stg_figures') }}
),

contents as (
    select distinct area, kind, year from {{ source('raw', 'current_contents') }}
),

settings as (
    select sum_parents, absent_rows_are_zero from {{ ref('stg_settings') }}
),

counted as (
    {{ counted_parts('areas', 'contents') }}
),

parts as (
    select
        area as whole, kind, year, part as area,
        count(*) over (partition by counted.area, kind, year) as parts,
        bool_and(counted.is_vouched_for) over (partition by counted.area) as are_all_parts
    from counted
    inner join areas using (area)
    cross join settings
    where is_wanted and sum_parents
),

part_figures as (
    select parts.whole, parts.parts, parts.are_all_parts, figures.*
    from figures
    inner join parts using (area, kind, year)
),

own_years as (
    select area as whole, kind, year from contents
),

needed as (
    select
        *,
        -- Durations and months must match between the parts, just as ages must.
        coalesce(duration, year - marriage_year, month, week, age) as place,
        case
            when duration is not null then duration_width
            when marriage_year is not null then coalesce(duration_width, 1)
            when coalesce(month, week) is not null then 1
            else age_width
        end as width
    from part_figures
    anti join own_years using (whole, kind, year)
),

populations as (
    select whole, year, sum(value) as of_parts
    from part_figures
    semi join needed using (whole)
    where kind = 'population'
    group by whole, year
),

own_populations as (
    select area as whole, year, sum(value) as own
    from figures
    semi join parts on figures.area = parts.whole
    where kind = 'population'
    group by all
),

-- A parent's own population shows whether its parts are all there.
verdicts as (
    select whole, coalesce(bool_and(abs(of_parts - own) <= 0.005 * own), false) as is_borne_out
    from own_populations
    left join populations using (whole, year)
    group by whole
),

layouts as (
    select
        whole, kind, year, area,
        any_value(parts) as parts,
        if(kind in ('divorces', 'births_by_month', 'deaths_by_month', 'deaths_by_week'), 0, min(place)) as first_place,
        if(
            kind in ('births_by_month', 'deaths_by_month', 'deaths_by_week'), 54,
            max(coalesce(place + width, 999)) filter (place is not null)
        ) as end_place,
        (
            bool_or(sex = 'female'), bool_or(sex = 'male'), count(cohort) > 0,
            count(marital_status) > 0, count(marriage_order) > 0, count(duration) > 0, max(birth_order),
            min(date), max(date), max(borders)
        )::varchar as layout
    from needed
    left join verdicts using (whole)
    where coalesce(is_borne_out, are_all_parts)
    group by whole, kind, year, area
),

alike_years as (
    select whole, kind, year, list({ 'first': first_place, 'beyond': end_place }) as ranges
    from layouts
    group by whole, kind, year
    having count(*) = any_value(parts) and count(distinct layout) = 1
),

cells as (
    select
        whole, kind, year, date, borders, sex, age, age_width, cohort, month, week, marital_status,
        marriage_order, birth_order, duration, duration_width, marriage_year, place, width,
        min(source) as source,
        count(*) as parts_with_cell,
        {{ strict_sum('value', exact_sum) }} as value
    from needed
    semi join alike_years using (whole, kind, year)
    group by all
),

groups as (
    select distinct whole, kind, year, place, width from cells
),

years_of_other_groups as (
    select distinct whole, kind, year, true as has_other_groups
    from groups
    qualify coalesce(place + width, 999) > lead(place) over (partition by whole, kind, year order by place, width)
),

-- With `absent_rows: zero`, a lacking cell is a zero, unless other groups may hold it.
judged_cells as (
    select
        cells.*,
        absent_rows_are_zero and coalesce(month, week) is null
        and (width is not distinct from 1 or has_other_groups is null) as may_be_absent
    from cells
    left join years_of_other_groups using (whole, kind, year)
    cross join settings
)

select whole as area, * exclude (whole, parts_with_cell, place, width, ranges, may_be_absent)
from judged_cells
inner join alike_years using (whole, kind, year)
-- A part that spans a cell's place but lacks the cell has other groups, or a gap.
qualify bool_and(
        place is null
        or sex = 'unknown'
        or marital_status is not distinct from 'unknown'
        or may_be_absent
        or parts_with_cell >= len([1 for part in ranges if place >= part['first'] and place < part['beyond']])
    ) over (partition by whole, kind, year)
