{#
    The persons of each cohort in a count taken during the year. Of those aged x, the part
    `year_fraction` have had this year's birthday.
#}
{% macro count_by_cohort(counts, population) -%}
    select
        area, as_of, sex, year, year_fraction,
        year - age - birthday_to_come as cohort,
        {{ strict_sum(population ~ ' * if(birthday_to_come = 1, 1 - year_fraction, year_fraction)') }} as counted
    from {{ counts }}
    cross join {{ integers('birthday_to_come', 0, 1) }}
    where birthday_to_come = 1 or year_fraction > 0
    group by all
{%- endmacro %}

{# A cohort's deaths in the part of the year before a count. #}
{% macro deaths_before(fraction) -%}
    ({{ fraction }} ** 2 * lower_deaths + (2 * {{ fraction }} - {{ fraction }} ** 2) * upper_deaths)
{%- endmacro %}

{# The rows of int_deaths by cohort. The oldest, year - 110, takes in all older ones. #}
{% macro deaths_by_cohort() -%}
    select
        area, as_of, year, sex,
        year - age as cohort,
        lower_deaths,
        upper_deaths_below as upper_deaths,
        lower_deaths + upper_deaths_below as deaths
    from {{ ref('int_deaths') }}
{%- endmacro %}

{# Whether a count is near enough to the middle of its year to stand for the year's mean. #}
{% macro is_mid_year() -%}
    year_fraction between 0.48 and 0.52
{%- endmacro %}

{# The part of the year gone at the end of a day. As in the HMD's protocol, it ignores a leap day. #}
{% macro part_of_year(date) -%}
    (dayofyear(make_date(2001, month({{ date }}), 1) + (day({{ date }}) - 1)::integer) / 365)
{%- endmacro %}
