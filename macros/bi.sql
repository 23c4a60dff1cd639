{# The columns with which every view for BI tools starts, from bi_area_levels and a `year`. #}
{% macro bi_place_and_time() -%}
    area, area_name, area_level, parent, parent_name, year, make_date(year, 1, 1) as date
{%- endmacro %}

{# Outside its own years, an area's people are those of its forerunners or its successor. #}
{% macro is_in_being() -%}
    year between coalesce(first_year, year) and coalesce(last_year, year)
{%- endmacro %}
