{# A sum that is unknown as soon as one of its terms is: missing is never zero.
   `adding` may be `exact_sum`. #}
{% macro strict_sum(term, adding=none) -%}
    if(count(*) = count({{ term }}), {{ adding(term) if adding else 'sum(' ~ term ~ ')' }}, null)
{%- endmacro %}

{# A sum that does not depend on the order of its rows. DuckDB adds in no fixed one. #}
{% macro exact_sum(term) -%}
    (sum(({{ term }})::decimal(38, 15)))::double
{%- endmacro %}

{# In a group of one figure's rows: both sexes' sum, or the figure that was never split by sex. #}
{% macro both_sexes(term) -%}
    if(count(distinct sex) = 2 or bool_or(sex = 'total'), {{ strict_sum(term) }}, null)
{%- endmacro %}

{# The sex `total`, of the same type as `sex`: in a shard, a text would undo the enum. #}
{% macro total_like(sex) -%}
    cast_to_type('total', {{ sex }})
{%- endmacro %}

{# The rows of sex `total` for a table by area, year, sex and age, where it has both sexes. #}
{% macro sum_of_sexes(by_sex, figures) -%}
    select
        area, year, {{ total_like('any_value(sex)') }} as sex, age
        {%- for figure in figures %},
        {{ strict_sum(figure) }} as {{ figure }}
        {%- endfor %}
    from {{ by_sex }}
    group by area, year, age
    having count(*) = 2
{%- endmacro %}

{% macro at_least_zero(term) -%}
    if({{ term }} < 0, 0, {{ term }})
{%- endmacro %}

{# A residual of persons that should be 0 is 0, and neither 1e-12 nor -0. #}
{% macro without_rounding_noise(term) -%}
    (round({{ term }}, 8) + 0)
{%- endmacro %}

{% macro integers(name, first, last) -%}
    select unnest(generate_series({{ first }}, {{ last }}))::integer as {{ name }}
{%- endmacro %}

{# Whether a row of `accepted` (stg_accepted_notes) takes in the area and year of a row of `notes`. #}
{% macro accepts(notes) -%}
    (accepted.areas is null or list_contains(accepted.areas, {{ notes }}.area))
    and (accepted.years is null or list_contains(accepted.years, {{ notes }}.year))
{%- endmacro %}
