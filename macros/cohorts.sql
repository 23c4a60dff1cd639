{# Whether a count is near enough to the middle of its year to stand for the year's mean. #}
{% macro is_mid_year() -%}
    year_fraction between 0.48 and 0.52
{%- endmacro %}

{# The part of the year gone at the end of a day. As in the HMD's protocol, it ignores a leap day. #}
{% macro part_of_year(date) -%}
    (dayofyear(make_date(2001, month({{ date }}), 1) + (day({{ date }}) - 1)::integer) / 365)
{%- endmacro %}
