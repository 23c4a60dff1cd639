{# Of a row with sex, age, population and the settings: its persons of working age. #}
{% macro of_working_age() -%}
    case sex
        when 'female' then age between first_working_age_female and last_working_age_female
        when 'male' then age between first_working_age_male and last_working_age_male
    end::integer * population
{%- endmacro %}

{#
    The age structure for each combination of `keys`. `population` has age, population and
    of_working_age at every age. Those aged x count as x + 1/2 years old.
#}
{% macro age_structure(population, keys) -%}
    with sums as (
        select
            {{ keys | join(', ') }},
            {{ strict_sum('population') }} as everyone,
            sum((age + 0.5) * population) as years_lived,
            sum(population) filter (age < 15) as young,
            sum(population) filter (age between 15 and 64) as adult,
            sum(population) filter (age >= 65) as elderly,
            sum(of_working_age) as working
        from {{ population }}
        group by all
    ),

    cumulated as (
        select
            {{ keys | join(', ') }}, age, population,
            sum(population) over (partition by {{ keys | join(', ') }} order by age rows unbounded preceding) as up_to_age
        from {{ population }}
        where population > 0
    ),

    medians as (
        select
            {{ keys | join(', ') }},
            arg_min(age + 1 - greatest(up_to_age - everyone / 2, 0) / population, age) as median_age
        from cumulated
        inner join sums using ({{ keys | join(', ') }})
        -- Where exactly half are below some empty ages, rounding must not carry it past them.
        where up_to_age >= everyone / 2 * (1 - 1e-12)
        group by all
    )

    select
        {{ keys | join(', ') }},
        everyone as population,
        years_lived / nullif(everyone, 0) as mean_age,
        median_age,
        young / nullif(everyone, 0) as share_0_14,
        adult / nullif(everyone, 0) as share_15_64,
        elderly / nullif(everyone, 0) as share_65_plus,
        if(everyone > 0, elderly / nullif(adult, 0), null) as old_age_dependency,
        working / nullif(everyone, 0) as working_age_share,
        if(everyone - working > 1e-6, working / (everyone - working), null) as working_age_ratio
    from sums
    left join medians using ({{ keys | join(', ') }})
{%- endmacro %}
