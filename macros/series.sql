{#
    `rows`, once for each series of int_series that may see them, with the series as their `area`.
    `known_from` is the first 1 January on which a row can be known.
#}
{% macro for_each_series(rows, series, known_from='year + 1') -%}
    select {{ rows }}.* replace ({{ series }}.area as area)
    from {{ rows }}
    inner join {{ series }} on {{ rows }}.area = {{ series }}.loaded_area
    where {{ series }}.as_of is null or {{ known_from }} <= {{ series }}.as_of
{%- endmacro %}
