{#
    `rates` (mortality_rates with open_age) up to the open age, with the death_rate that a table uses.
    At 110 that is the smoothed rate. A lower open age closes the table as offices do: on the
    observed rates, with no curve.
#}
{% macro closed_at_open_age(rates) -%}
    with closed_ages as (
        select
            area, year, sex, age, pooled_years, pooled_deaths, pooled_exposure,
            age = 110 as is_open,
            open_age < 110 and pooled_exposure >= {{ thin_exposure() }} and pooled_deaths is not null as is_observed,
            if(is_observed, pooled_deaths / pooled_exposure, smoothed_death_rate) as death_rate,
            if(is_observed, 'observed', method) as method
        from {{ rates }}
        where age < open_age or open_age = 110
    ),

    open_ages as (
        select
            *,
            if(age = 110, 1, {{ probability_from_rate('smoothed_death_rate') }}) as probability,
            {{ survivors('probability', 'by_age') }}
            * {{ years_per_survivor('smoothed_death_rate', 'probability') }} as person_years
        from {{ rates }}
        where age >= open_age and open_age < 110
        window by_age as (partition by area, year, sex order by age)
    ),

    open_groups as (
        select
            area, year, sex,
            min(age) as age,
            min(pooled_years) as pooled_years,
            {{ strict_sum('pooled_deaths') }} as deaths,
            {{ strict_sum('pooled_exposure') }} as exposure,
            {{ strict_sum('person_years') }} / 100000 as smoothed_expectancy
        from open_ages
        group by area, year, sex
    )

    select * from closed_ages
    union all
    -- An open group without deaths would live for ever, so there the smoothed rates say how long.
    select
        area, year, sex, age, pooled_years, deaths, exposure,
        true as is_open,
        deaths > 0 and exposure > 0 as is_observed,
        if(is_observed, deaths / exposure, 1 / smoothed_expectancy) as death_rate,
        if(is_observed, 'observed', 'kannisto') as method
    from open_groups
{%- endmacro %}

{#
    `tables` with `margin`, half the 95% interval of life expectancy. Deaths are Poisson, and the
    delta method carries their variance to life expectancy (Chiang 1984).
#}
{% macro with_margin_of_error(tables) -%}
    with curve_totals as (
        select
            area, year, sex,
            sum(pooled_deaths) as curve_deaths,
            sum(survivors * death_probability) as curve_table_deaths
        from {{ tables }}
        where method = 'kannisto'
        group by all
    ),

    variances as (
        select
            *,
            survivors * death_probability as table_deaths,
            case method
                -- The curve rests on all deaths from 80, so they are shared among its ages as the table's own are.
                when 'kannisto' then greatest(curve_deaths, 1) * table_deaths / nullif(curve_table_deaths, 0)
                when 'neighbouring_ages' then death_rate * greatest(pooled_exposure, {{ thin_exposure() }})
                else pooled_deaths
            end as deaths_behind_rate,
            -- What the years still to be lived lose when this age's rate rises by a part of itself.
            case
                when death_probability = 1 then person_years
                else table_deaths * (1 - (1 - fraction_lived) * death_probability) * (
                        1 - fraction_lived
                        + (survivors * life_expectancy - person_years) / nullif(survivors - table_deaths, 0)
                    )
            end as sensitivity,
            coalesce(sensitivity ** 2 / nullif(deaths_behind_rate, 0), 0) as variance_part
        from {{ tables }}
        left join curve_totals using (area, year, sex)
    )

    select *, 1.96 * sqrt({{ from_this_age('variance_part', 'by_age') }}) / nullif(survivors, 0) as margin
    from variances
    window by_age as (partition by area, year, sex order by age)
{%- endmacro %}
