{# The figures of some kinds, once for each series that may see them. #}
{% macro figures(kinds, by_age=false) -%}
    select series.as_of, figures.*
    from {{ ref('int_area_figures') }} as figures
    inner join {{ ref('int_series') }} as series using (area)
    where figures.kind in ('{{ kinds | join("', '") }}')
        and figures.year - (figures.kind = 'population' and figures.date is null)::integer < series.as_of
    {% if by_age -%}
        and exists (
            select 1 from {{ ref('int_coverage') }} as coverage
            where coverage.is_by_age
                and coverage.area = figures.area
                and coverage.kind = figures.kind
                and coverage.year = figures.year
                and coverage.date is not distinct from figures.date
        )
    {%- endif %}
{%- endmacro %}
