{#
    How `lexis build` stores a batch of areas: straight into the table that holds the others, so that
    nothing is written twice. Meanwhile the model's own name is a view of the batch (store/tables.py).
#}
{% materialization appended, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {%- set all_areas = this.incorporate(path={'identifier': this.identifier ~ '__all'}) -%}
    {% call statement('main', language=model.language) -%}
{% if model.language == 'python' %}
{{ compiled_code }}

def materialize(rows, connection):
    connection.register('batch_rows', rows)
    connection.execute('insert into {{ all_areas }} by name from batch_rows')
    connection.unregister('batch_rows')
{% else %}
insert into {{ all_areas }} by name (
{{ compiled_code }}
)
{% endif %}
    {%- endcall %}
    {{ adapter.commit() }}
    {{ return({'relations': []}) }}
{% endmaterialization %}
