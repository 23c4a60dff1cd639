{# In a query on int_births: the births of the row's sex. #}
{% macro births_of(sex) -%}
    case {{ sex }} when 'female' then births.female when 'male' then births.male else births.total end
{%- endmacro %}

{# Whether a flow or count by age stands for more than one age. #}
{% macro is_group() -%}
    (age < 110 and age_width is distinct from 1)
{%- endmacro %}
