{# The part of the year lived by infants who die (Andreev and Kingkade 2015). #}
{% macro infant_fraction_lived(sex, death_rate) -%}
    case {{ sex }}
        when 'female' then {{ _female_infant_fraction(death_rate) }}
        when 'male' then {{ _male_infant_fraction(death_rate) }}
        else ({{ _female_infant_fraction(death_rate) }} + {{ _male_infant_fraction(death_rate) }}) / 2
    end
{%- endmacro %}

{% macro _female_infant_fraction(rate) -%}
    case
        when {{ rate }} < 0.01724 then 0.14903 - 2.05527 * {{ rate }}
        when {{ rate }} < 0.06891 then 0.04667 + 3.88089 * {{ rate }}
        else 0.31411
    end
{%- endmacro %}

{% macro _male_infant_fraction(rate) -%}
    case
        when {{ rate }} < 0.02300 then 0.14929 - 1.99545 * {{ rate }}
        when {{ rate }} < 0.08307 then 0.02832 + 3.26021 * {{ rate }}
        else 0.29915
    end
{%- endmacro %}

{# Chiang's formula. The probability stops at 1, and stays unknown with the rate. #}
{% macro probability_from_rate(rate, fraction_lived='0.5') -%}
    if({{ rate }} * {{ fraction_lived }} >= 1, 1, {{ rate }} / (1 + (1 - {{ fraction_lived }}) * {{ rate }}))
{%- endmacro %}

{#
    A life table for each combination of `keys`. `rates` has age, death_rate, fraction_lived (the
    part of the year lived by those who die in it) and is_open; its other columns pass through.
#}
{% macro life_table(rates, keys) -%}
    with probabilities as (
        select
            *,
            case
                when death_rate is null then null
                when is_open then 1
                else {{ probability_from_rate('death_rate', 'fraction_lived') }}
            end as death_probability,
            -- Where all die, the rate alone says how long they live.
            case
                when death_probability = 1 then 1 / nullif(death_rate, 0)
                else 1 - (1 - fraction_lived) * death_probability
            end as years_per_survivor
        from {{ rates }}
    )

    {{ survival_columns('probabilities', keys) }}
{%- endmacro %}

{#
    Adds survivors, person_years and life_expectancy to `probabilities`, which has age,
    death_probability and years_per_survivor. One unknown age leaves the whole table unknown.
#}
{% macro survival_columns(probabilities, keys) -%}
    select
        *,
        sum(person_years) over (
            partition by {{ keys | join(', ') }} order by age
            rows between current row and unbounded following
        ) / nullif(survivors, 0) as life_expectancy
    from (
        select
            *,
            if(
                bool_and(years_per_survivor is not null) over (partition by {{ keys | join(', ') }}),
                100000 * coalesce(product(1 - death_probability) over (
                    by_age rows between unbounded preceding and 1 preceding
                ), 1),
                null
            ) as survivors,
            survivors * years_per_survivor as person_years
        from {{ probabilities }}
        window by_age as (partition by {{ keys | join(', ') }} order by age)
    )
{%- endmacro %}

{# The part of the year lived by a cohort's infants who die, from their probability of dying. #}
{% macro cohort_infant_fraction_lived(sex, probability) -%}
    (
        if({{ sex }} = 'male', 0, case
            when {{ probability }} < 0.0170 then 0.1490 - 2.0867 * {{ probability }}
            when {{ probability }} < 0.0658 then 0.0438 + 4.1075 * {{ probability }}
            else 0.3141
        end)
        + if({{ sex }} = 'female', 0, case
            when {{ probability }} < 0.0226 then 0.1493 - 2.0367 * {{ probability }}
            when {{ probability }} < 0.0785 then 0.0244 + 3.4994 * {{ probability }}
            else 0.2991
        end)
    ) / if({{ sex }} = 'total', 2, 1)
{%- endmacro %}

{# Person-years below which an age's own death rate is too erratic for a life table. #}
{% macro thin_exposure() -%}
    5
{%- endmacro %}
