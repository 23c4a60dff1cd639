{# The rows of int_births, one for each sex and one for both. #}
{% macro births_by_sex() -%}
    select area, as_of, year, sex, births
    from {{ ref('int_births') }}
    unpivot (births for sex in (female, male, total))
{%- endmacro %}
