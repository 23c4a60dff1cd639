{# a0, the part of the year lived by infants who die (Andreev and Kingkade 2015), from their death rate. #}
{% macro infant_fraction_from_rate(sex, rate) -%}
    {% if sex == 'female' -%}
        case
            when {{ rate }} < 0.01724 then 0.14903 - 2.05527 * {{ rate }}
            when {{ rate }} < 0.06891 then 0.04667 + 3.88089 * {{ rate }}
            else 0.31411
        end
    {%- else -%}
        case
            when {{ rate }} < 0.02300 then 0.14929 - 1.99545 * {{ rate }}
            when {{ rate }} < 0.08307 then 0.02832 + 3.26021 * {{ rate }}
            else 0.29915
        end
    {%- endif %}
{%- endmacro %}

{# The same from their probability of dying, for cohorts. #}
{% macro infant_fraction_from_probability(sex, probability) -%}
    {% if sex == 'female' -%}
        case
            when {{ probability }} < 0.0170 then 0.1490 - 2.0867 * {{ probability }}
            when {{ probability }} < 0.0658 then 0.0438 + 4.1075 * {{ probability }}
            else 0.3141
        end
    {%- else -%}
        case
            when {{ probability }} < 0.0226 then 0.1493 - 2.0367 * {{ probability }}
            when {{ probability }} < 0.0785 then 0.0244 + 3.4994 * {{ probability }}
            else 0.2991
        end
    {%- endif %}
{%- endmacro %}

{#
    a0 for each `keys` and sex of `rows`: `rule`, one of the two above, applied to `level`. Both sexes
    together take the mean of the two, weighted by infant `deaths`; without any, the plain mean.
#}
{% macro infant_fractions(rows, keys, rule, level, deaths) -%}
    with by_rule as (
        select
            {{ keys | join(', ') }},
            sex,
            if(sex = 'total', null, {{ deaths }}) as infant_deaths,
            case sex
                when 'female' then {{ rule('female', level) }}
                when 'male' then {{ rule('male', level) }}
                else ({{ rule('female', level) }} + {{ rule('male', level) }}) / 2
            end as own_fraction
        from {{ rows }}
        where age = 0
    )

    select
        {{ keys | join(', ') }},
        sex,
        0 as age,
        coalesce(
            if(sex = 'total', sum(own_fraction * infant_deaths) over sexes, null)
            / nullif(sum(infant_deaths) over sexes, 0),
            own_fraction
        ) as infant_fraction
    from by_rule
    window sexes as (partition by {{ keys | join(', ') }})
{%- endmacro %}

{# q = m / (1 + (1 - a) m), Chiang's formula. It stops at 1, and stays unknown with the rate. #}
{% macro probability_from_rate(rate, fraction_lived='0.5') -%}
    if({{ rate }} * {{ fraction_lived }} >= 1, 1, {{ rate }} / (1 + (1 - {{ fraction_lived }}) * {{ rate }}))
{%- endmacro %}

{# L / l = 1 - (1 - a) q. Where all die, the rate alone says how long they live: 1 / m. #}
{% macro years_per_survivor(rate, probability, fraction_lived='0.5') -%}
    if({{ probability }} = 1, 1 / nullif({{ rate }}, 0), 1 - (1 - {{ fraction_lived }}) * {{ probability }})
{%- endmacro %}

{# l(0) = 100,000 and l(x + 1) = l(x) (1 - q(x)), over a window in order of age. #}
{% macro survivors(probability, by_age) -%}
    100000 * coalesce(product(1 - {{ probability }}) over (
        {{ by_age }} rows between unbounded preceding and 1 preceding
    ), 1)
{%- endmacro %}

{# A sum from this age up, such as T(x) of L(x), over a window in order of age. #}
{% macro from_this_age(term, by_age) -%}
    sum({{ term }}) over ({{ by_age }} rows between current row and unbounded following)
{%- endmacro %}

{# Person-years below which an age's own death rate is too erratic for a life table. #}
{% macro thin_exposure() -%}
    5
{%- endmacro %}
