{#
    One row per parent `area`, kind, year and `part` that belongs in the parent's sum. `areas` is
    stg_areas, and `contents` has each area, kind and year that is loaded, once.
#}
{% macro counted_parts(areas, contents) -%}
    with recursive descendants as (
        -- A part without figures stands for its own parts.
        select parent as whole, area from {{ areas }} where is_part
        union
        select descendants.whole, parts.area
        from descendants
        inner join {{ areas }} as middle on descendants.area = middle.area and not middle.has_figures
        inner join {{ areas }} as parts on middle.area = parts.parent and parts.is_part
    ),

    wholes as (
        select distinct parent as area from {{ areas }} where is_part
    ),

    parts as (
        select whole, area, first_year, last_year, successor, is_vouched_for
        from descendants
        inner join {{ areas }} using (area)
        left join wholes using (area)
        where area <> whole and (has_figures or wholes.area is null)
        qualify count(*) over (partition by whole) > 1
    ),

    -- Rates do not add up, and moves between the parts are not the whole's migration.
    years as (
        select distinct whole, kind, year
        from parts
        inner join {{ contents }} using (area)
        where kind in (
                'population', 'deaths', 'deaths_by_week', 'deaths_by_month', 'births', 'births_by_month',
                'births_by_age', 'marriages', 'divorces'
            )
    ),

    part_years as (
        select
            parts.*, kind, year,
            year between coalesce(first_year, year) and coalesce(last_year, year) as is_in_being,
            {{ contents }}.area is not null as has_figures
        from parts
        inner join years using (whole)
        left join {{ contents }} using (area, kind, year)
    ),

    -- A new area and those that it replaced are the same people, so either side can stand in where the
    -- other has no figures: on the 1 January between them, or in a series that was carried back.
    successions as (
        select
            whole, kind, year, heir.area as successor,
            case
                when heir.is_in_being then heir.has_figures or not bool_and(forerunner.has_figures)
                else heir.has_figures and not bool_and(forerunner.has_figures)
            end as is_heir_counted
        from part_years as forerunner
        inner join part_years as heir using (whole, kind, year)
        where forerunner.successor = heir.area and heir.first_year > forerunner.last_year
            and year between coalesce(forerunner.first_year, year) and coalesce(heir.last_year, year)
        group by whole, kind, year, heir.area, heir.is_in_being, heir.has_figures
    ),

    as_heir as (
        select whole, kind, year, successor as area, is_heir_counted as is_counted from successions
    ),

    as_forerunner as (
        select part_years.whole, part_years.kind, part_years.year, area, not is_heir_counted as is_counted
        from part_years
        inner join successions using (whole, kind, year, successor)
        where year >= coalesce(first_year, year)
    )

    select whole as area, kind, year, part_years.area as part, has_figures, is_vouched_for
    from part_years
    left join as_heir using (whole, kind, year, area)
    left join as_forerunner using (whole, kind, year, area)
    where coalesce(
            as_heir.is_counted and as_forerunner.is_counted, as_heir.is_counted, as_forerunner.is_counted, is_in_being
        )
{%- endmacro %}
