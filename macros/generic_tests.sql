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
    with judged as (
        select
            *,
            coalesce(unpack(
                if(typeof(columns(*)) = 'DOUBLE', nullif(isfinite(try_cast(columns(*) as double)), true), null)
            )) as all_are_finite
        from {{ model }}
    )

    select *
    from judged
    where not all_are_finite
    {% for rule in rules %}
        or not ({{ rule }})
    {% endfor %}
{% endtest %}

{# A mart's two tests in one, as dbt takes longer over starting a test than DuckDB over running it. #}
{% test sound_rows(model, grain, optional=[], rules=[]) %}
    select 'grain' as fault, broken::varchar as faulty_row
    from ({{ test_grain(model, grain, optional) }}) as broken
    union all
    select 'figures' as fault, broken::varchar as faulty_row
    from ({{ test_sound_figures(model, rules) }}) as broken
{% endtest %}
