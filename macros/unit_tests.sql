{# dbt compares a unit test's rows exactly. Papers print three decimals, so doubles are rounded. #}
{% macro duckdb__get_unit_test_sql(main_sql, expected_fixture_sql, expected_column_names) -%}
    select
        {% for column in expected_column_names %}
            if(
                typeof({{ column }}) = 'DOUBLE',
                (round(try_cast({{ column }}::varchar as double), 3) + 0)::varchar,
                {{ column }}::varchar
            ) as {{ column }},
        {% endfor %}
        actual_or_expected
    from ({{ dbt.default__get_unit_test_sql(main_sql, expected_fixture_sql, expected_column_names) }})
{%- endmacro %}
