{# One row for each combination of `columns`, none of them null unless listed in `optional`. #}
{% test grain(model, columns, optional=[]) %}
    select {{ columns | join(', ') }}
    from {{ model }}
    group by all
    having count(*) > 1
    {% for column in columns if column not in optional %}
        or {{ column }} is null
    {% endfor %}
{% endtest %}

{# No figure is NaN or infinite, and no row breaks one of `rules`. An unknown figure breaks none. #}
{% test sound_figures(model, rules=[]) %}
    select *
    from {{ model }}
    where false
    {% if execute %}
        {% for column in adapter.get_columns_in_relation(model) if column.dtype | lower == 'double' %}
            or not isfinite({{ column.quoted }})
        {% endfor %}
    {% endif %}
    {% for rule in rules %}
        or not ({{ rule }})
    {% endfor %}
{% endtest %}
