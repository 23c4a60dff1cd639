{#
    dbt's `table`, but quicker in a shard. That starts empty, has no reader and is thrown away, so nothing
    need be swapped in, and comments can wait until a table reaches the warehouse.

    A shard also holds `area`, `sex` and `scenario` as enums (warehouse/store/codes.py). A model inherits
    them from its inputs. One that spells out values of its own, such as 'total', names the column in
    `meta.coded`, and one that makes up areas has `meta.names_areas`. Without these it is only slower.
#}
{% materialization area_table, adapter='duckdb' %}
    {% if not target.path.startswith(':memory:') %}
        {{ return(dbt.materialization_table_duckdb()) }}
    {% endif %}

    {% call statement('main', auto_begin=false) %}
        create table {{ this }} as
        {% if config.get('contract').enforced %}
            select
            {% for name, column in model.columns.items() %}
                {% set type = 'codes.' ~ name if name in ('sex', 'scenario') else column.data_type %}
                "{{ name }}"{{ '::' ~ type if name != 'area' }} as "{{ name }}",
            {% endfor %}
            from ({{ sql }}
            )
        {% elif 'coded' in model.meta %}
            select * replace (
                {% for name in model.meta.coded %}{{ name }}::codes.{{ name }} as {{ name }},{% endfor %}
            )
            from ({{ sql }}
            )
        {% else %}
            {{ sql }}
        {% endif %}
        {% if 'names_areas' in model.meta %}
            ;
            create temporary table known_areas as
            select unnest(enum_range(null::codes.area)) as area union select area from {{ this }};
            create or replace type codes.area as enum (from known_areas order by area);
            alter table {{ this }} alter area type codes.area
        {% endif %}
    {% endcall %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}

{# dbt's `view` without its swap through two more names: DuckDB replaces a view in one step. #}
{% materialization replaced_view, adapter='duckdb' %}
    {% set view = this.incorporate(type='view') %}
    {% set existing = load_cached_relation(this) %}
    {% if existing and not existing.is_view %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% call statement('main') %}
        create or replace view {{ view }} as {{ sql }}
    {% endcall %}
    {% do persist_docs(view, model) %}
    {% do adapter.commit() %}
    {{ return({'relations': [view]}) }}
{% endmaterialization %}
