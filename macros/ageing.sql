{# What names a span. `scenario` is empty for what was observed. #}
{% macro span() -%}
    area, scenario, sex, start_year, end_year
{%- endmacro %}

{#
    As `exact_sum`, since an unstable span magnifies the last digit, but in binary fixed point: the
    ageing has so many sums that the way back from decimals would be a third of its time.
#}
{% macro fixed_sum(term) -%}
    {{ from_fixed('sum(' ~ fixed(term) ~ ')') }}
{%- endmacro %}

{% macro fixed(term) -%}
    (({{ term }}) * 2 ** 50)::hugeint
{%- endmacro %}

{% macro from_fixed(term) -%}
    (({{ term }})::double / 2 ** 50)
{%- endmacro %}

{#
    The persons from whom each group of a five-year step comes, as a list of 19: the step's births,
    then each group below, and 85-89 with 90+ for the last.
#}
{% macro origins(population, births) -%}
    ([{{ births }}] || {{ population }}[1:17] || [{{ population }}[18] + {{ population }}[19]])
{%- endmacro %}

{# A step's events per person, as a list. Where there is nobody, they are carried as persons. #}
{% macro intensities(age_groups, events, per) -%}
    {
        'intensity': [if(one.{{ per }} >= 0.01, one.{{ events }} / one.{{ per }}, 0) for one in {{ age_groups }}],
        'persons': [if(one.{{ per }} >= 0.01, 0, one.{{ events }}) for one in {{ age_groups }}]
    }
{%- endmacro %}

{#
    A population, as a list of 19 groups, five years on. `deaths` and `migration` are `intensities`.
#}
{% macro advance(population, births, deaths, migration) -%}
    [
        cohort[1] * (1 - cohort[2] + cohort[3]) - cohort[4] + cohort[5]
        for cohort in list_zip(
            {{ origins(population, births) }},
            {{ deaths }}.intensity, {{ migration }}.intensity, {{ deaths }}.persons, {{ migration }}.persons
        )
    ]
{%- endmacro %}

{# Each cohort's deaths so far, as a list of 19 groups, after one more step. #}
{% macro add_deaths(so_far, population, births, deaths) -%}
    [
        cohort[1] + cohort[2] * cohort[3] + cohort[4]
        for cohort in list_zip(
            {{ origins(so_far, '0') }}, {{ origins(population, births) }}, {{ deaths }}.intensity, {{ deaths }}.persons
        )
    ]
{%- endmacro %}

{# The eight populations of the Shapley split, named by the factors that take their real rates. #}
{% macro ageing_worlds() -%}
    held fertility mortality migration fertility_mortality fertility_migration mortality_migration
    fertility_mortality_migration
{%- endmacro %}

{# A factor's mean contribution to a group's share, over the six orders of changing the three. #}
{% macro shapley_share(factor) -%}
    (
        {%- for world in ageing_worlds().split() %}
            {%- set others = (world.split('_') | reject('in', ['held', factor]) | list) | length %}
            {{ '+' if factor in world else '-' }} share_{{ world }} / {{ 6 if others == 1 else 3 }}
        {%- endfor %}
    )
{%- endmacro %}

{# The columns that sum single ages to five-year groups. Those aged x have lived x + 1/2 years. #}
{% macro five_year_groups() -%}
    age // 5 * 5 as age,
    {{ strict_sum('population', fixed_sum) }} as population,
    {{ fixed_sum('(age + 0.5) * population') }} as years_lived
{%- endmacro %}
