{#
    The age structure for each combination of `keys`, by sex and for both. `population` has sex,
    age and population at every age. Those aged x count as x + 1/2 years old.
#}
{% macro age_structure(population, keys) -%}
    with by_sex as (
        select
            {{ keys | join(', ') }},
            sex,
            age,
            population,
            case sex
                when 'female' then age between first_working_age_female and last_working_age_female
                when 'male' then age between first_working_age_male and last_working_age_male
            end::integer * population as of_working_age
        from {{ population }}
        cross join (select columns('working_age_') from {{ ref('stg_settings') }})
    ),

    with_total as (
        select * from by_sex
        union all by name
        select
            {{ keys | join(', ') }},
            'total' as sex,
            age,
            {{ strict_sum('population') }} as population,
            {{ strict_sum('of_working_age') }} as of_working_age
        from by_sex
        group by {{ keys | join(', ') }}, age
        having count(*) = 2
    ),

    cumulated as (
        select
            *,
            sum(population) over (by_age rows unbounded preceding) as up_to_age,
            population + coalesce(sum(population) over (
                by_age rows between 1 following and unbounded following
            ), 0) as from_age,
            (up_to_age + from_age - population) / 2 as half
        from with_total
        window by_age as (partition by {{ keys | join(', ') }}, sex order by age)
    ),

    sums as (
        select
            {{ keys | join(', ') }},
            sex,
            {{ strict_sum('population') }} as everyone,
            sum((age + 0.5) * population) as years_lived,
            -- Where exactly half are below some empty ages, rounding must not carry it past them.
            arg_min(age + 1 - greatest(up_to_age - half, 0) / population, age)
                filter (up_to_age >= half * (1 - 1e-12) and population > 0) as median_age,
            sum(population) filter (age < 15) as young,
            sum(population) filter (age between 15 and 64) as adult,
            sum(population) filter (age >= 65) as elderly,
            sum(of_working_age) as working
        from cumulated
        group by {{ keys | join(', ') }}, sex
    )

    select
        {{ keys | join(', ') }},
        sex,
        everyone as population,
        years_lived / nullif(everyone, 0) as mean_age,
        if(everyone > 0, median_age, null) as median_age,
        young / nullif(everyone, 0) as share_0_14,
        adult / nullif(everyone, 0) as share_15_64,
        elderly / nullif(everyone, 0) as share_65_plus,
        if(everyone > 0, elderly / nullif(adult, 0), null) as old_age_dependency,
        working / nullif(everyone, 0) as working_age_share,
        if(everyone - working > 1e-6, working / (everyone - working), null) as working_age_ratio
    from sums
{%- endmacro %}
