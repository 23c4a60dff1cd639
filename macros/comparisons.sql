{# An end, `lower` or `upper`, of the 95% interval of a Poisson count, by Byar's approximation. #}
{% macro byar(count, end) -%}
    {%- set events = count if end == 'lower' else '(' ~ count ~ ' + 1)' -%}
    {{ events }} * pow(
        1 - 1 / (9 * {{ events }}) {{ '-' if end == 'lower' else '+' }} 1.959963984540054 / (3 * sqrt({{ events }})), 3
    )
{%- endmacro %}

{# The lengths, in years, over which a change is split: one year, and each of ageing.spans. #}
{% macro years_apart(settings) -%}
    select unnest([1] || ageing_spans) as years_apart from {{ settings }}
{%- endmacro %}

{#
    Each age group's `contribution` to the life expectancy of a second table less that of a first.
    `pairs` has, for each `keys` and age, the two tables' survivors and expectancies. Arriaga's part
    is the fall of l (e2 - e1) over the group; with the mean l it is the same in both directions.
#}
{% macro split_by_age(pairs, keys) -%}
    with gains as (
        select
            {{ keys | join(', ') }}, age,
            -- Past the last survivor of one table there is nothing left to compare.
            if(
                first_survivors * second_survivors = 0, 0,
                (first_survivors + second_survivors) / 200000 * (second_expectancy - first_expectancy)
            ) as gain_from_age
        from {{ pairs }}
    )

    select
        {{ keys | join(', ') }}, age,
        gain_from_age - lead(gain_from_age, 1, 0) over (partition by {{ keys | join(', ') }} order by age)
            as contribution
    from gains
{%- endmacro %}
