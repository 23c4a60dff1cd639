-- Grain: one row per area, year, sex and age up to the open age: what a life table is made from.
{{ config(materialized='view') }}

with rates as (
    select *
    from ({{ from_all_data(ref('int_death_rates')) }})
    cross join (select open_age from {{ ref('stg_settings') }})
),

-- A lower open age closes the table as offices do: on the observed rates, with no curve.
closed_ages as (
    select
        area, year, sex, age, pooled_years, pooled_deaths, pooled_exposure,
        age = 110 as is_open,
        open_age < 110 and pooled_exposure >= {{ thin_exposure() }} and pooled_deaths is not null as is_observed,
        if(is_observed, pooled_deaths / pooled_exposure, smoothed_death_rate) as death_rate,
        if(is_observed, 'observed', method) as method
    from rates
    where age < open_age or open_age = 110
),

open_ages as (
    select *, 0.5 as fraction_lived, age = 110 as is_open, smoothed_death_rate as death_rate
    from rates
    where age >= open_age and open_age < 110
),

-- An open group without deaths would live for ever, so there the smoothed rates say how long.
open_group as (
    select
        area, year, sex,
        min(age) as age,
        min(pooled_years) as pooled_years,
        {{ strict_sum('pooled_deaths') }} as group_deaths,
        {{ strict_sum('pooled_exposure') }} as group_exposure,
        group_deaths > 0 and group_exposure > 0 as is_observed,
        if(is_observed, group_deaths / group_exposure, 1 / arg_min(life_expectancy, age)) as death_rate
    from ({{ life_table('open_ages', ['area', 'year', 'sex']) }})
    group by area, year, sex
),

table_ages as (
    select * exclude (is_observed) from closed_ages
    union all by name
    select
        * exclude (is_observed) rename (group_deaths as pooled_deaths, group_exposure as pooled_exposure),
        true as is_open,
        if(is_observed, 'observed', 'kannisto') as method
    from open_group
),

infants as (
    select area, year, sex, pooled_deaths, {{ infant_fraction_lived('sex', 'smoothed_death_rate') }} as fraction
    from rates
    where age = 0
),

-- Both sexes together take the mean of the two, weighted by infant deaths.
infant_fractions as (
    select
        area, year, sex, 0 as age,
        coalesce(
            if(sex = 'total', sum(fraction * pooled_deaths) filter (sex <> 'total') over both_sexes, null)
            / nullif(sum(pooled_deaths) filter (sex <> 'total') over both_sexes, 0),
            fraction
        ) as fraction
    from infants
    window both_sexes as (partition by area, year)
)

select table_ages.*, coalesce(fraction, 0.5) as fraction_lived
from table_ages
left join infant_fractions using (area, year, sex, age)
