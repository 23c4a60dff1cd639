{#
    The figures of `areas`: those given, those summed from parts, and a missing cell for each age that
    a table lacks, lest it pass for empty.
#}
{% macro every_figure(areas, given, summed, missing_ages) -%}
    select * from {{ given }}
    semi join {{ areas }} using (area)
    union all by name
    select * from {{ summed }}
    union all by name
    select
        area, kind, year, date, borders, territory, sex,
        unnest(if(end_age = 999, [first_age], range(first_age, end_age)))::integer as age,
        if(end_age = 999, null, 1) as age_width
    from {{ missing_ages }}
{%- endmacro %}

{# Whether a figure is a cell that its table's total cannot do without. #}
{% macro is_missing_cell() -%}
    value is null and sex is distinct from 'unknown'
    and (age is not null or kind in ('births', 'births_by_month', 'divorces'))
{%- endmacro %}

{# The condition that joins a figure to its table's row of int_coverage, if that table is by age. #}
{% macro is_given_by_age(figures, coverage) -%}
    {{ coverage }}.is_by_age
    and {{ figures }}.area = {{ coverage }}.area
    and {{ figures }}.kind = {{ coverage }}.kind
    and {{ figures }}.year = {{ coverage }}.year
    and {{ figures }}.date is not distinct from {{ coverage }}.date
{%- endmacro %}

{# The columns of deaths given for one Lexis triangle. The open age, 110, has no upper one to wait for. #}
{% macro in_its_triangle(shape, age, deaths) -%}
    {{ shape }} = 'lower' as has_lower,
    {{ shape }} = 'upper' or {{ age }} = 110 as has_upper,
    if({{ shape }} = 'lower', {{ deaths }}, 0) as lower_deaths,
    if({{ shape }} = 'upper', {{ deaths }}, 0) as upper_deaths
{%- endmacro %}

{# Eurostat's flags are letters, such as bp for a break in a provisional figure. #}
{% macro flags_a_break(flag) -%}
    regexp_matches({{ flag }}, '^[a-z]{0,2}b[a-z]{0,2}(@|$)')
{%- endmacro %}
