{#
    dbt's `table`, but quicker in a shard. That starts empty, has no reader and is thrown away, so nothing
    need be swapped in, and comments can wait until a table reaches the warehouse.
#}
{% materialization area_table, adapter='duckdb' %}
    {% if not target.path.startswith(':memory:') %}
        {{ return(dbt.materialization_table_duckdb()) }}
    {% endif %}

    {% call statement('main', auto_begin=false) %}
        {% if config.get('contract').enforced %}
            create table {{ this }} {{ get_table_columns_and_constraints() }};
            insert into {{ this }} by name
        {% else %}
            create table {{ this }} as
        {% endif %}
        {{ sql }}
    {% endcall %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}
