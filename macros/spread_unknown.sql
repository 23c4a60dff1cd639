{#
    The rows of `cells` that have an age and a sex, with `factor`: what `value` must be multiplied
    by to take in its share of unknown age and unknown sex. `keys` name one count or year.
#}
{% macro spread_unknown(cells, keys) -%}
    with by_sex as (
        select
            {{ keys | join(', ') }},
            sex,
            sum(value) filter (age is not null) as of_known_age,
            coalesce(sum(value) filter (age is null), 0) as of_unknown_age
        from {{ cells }}
        group by all
    ),

    factors as (
        select
            {{ keys | join(', ') }},
            sex,
            count(*) filter (sex in ('female', 'male')) over whole as sexes,
            sum(of_known_age + of_unknown_age) filter (sex in ('female', 'male')) over whole as sexed,
            sum(coalesce(of_known_age, 0) + of_unknown_age)
                filter (sex not in ('female', 'male')) over whole as unsexed,
            case
                -- Some ages are split by sex and some are not, so neither sex is whole.
                when sexes > 0 and bool_or(sex = 'total' and of_known_age > 0) over whole then null
                -- All are of unknown age: there is nothing to share them by.
                when of_unknown_age > 0 and of_known_age = 0 then null
                else (1 + coalesce(of_unknown_age / nullif(of_known_age, 0), 0))
                    * (1 + if(sexes = 2, coalesce(unsexed / nullif(sexed, 0), 0), 0))
            end as factor
        from by_sex
        window whole as (partition by {{ keys | join(', ') }})
    )

    select {{ cells }}.*, factors.factor
    from {{ cells }}
    inner join factors using ({{ keys | join(', ') }}, sex)
    where age is not null and (sex in ('female', 'male') or (sex = 'total' and sexes = 0))
{%- endmacro %}

{# Whether a row of age_group_to_110 stands for more than one age. #}
{% macro is_group() -%}
    (age < 110 and age_width is distinct from 1)
{%- endmacro %}

{# An age group, with all from 110 up in the open group. #}
{% macro age_group_to_110() -%}
    if(age > 110, 110, age) as age,
    if(age >= 110 or age_width is null, null, least(age_width, 110 - age)) as age_width
{%- endmacro %}
