-- Grain: one row per area, sex, span and variant.
with accounts as (
    select * from {{ ref('int_headcount_accounts') }}
),

by_age as (
    select * from {{ ref('ageing_headcounts_by_age') }}
),

settings as (
    select pivot_age as chosen_pivot from {{ ref('stg_settings') }}
),

pivots as (
    select
        area, sex, start_year, end_year,
        sum(if(age = open_age, years_lived, (age + 2.5) * start_population))
        / nullif(sum(start_population), 0) as start_mean_age,
        coalesce(any_value(chosen_pivot), floor(round(start_mean_age, 8) / 5) * 5 + 5)::integer as pivot_age
    from accounts
    cross join settings
    group by area, sex, start_year, end_year
),

-- A gain above the pivot, or a loss below it, ages the population.
groups as (
    select *, case when age >= pivot_age then 1 when age < pivot_age then -1 end as direction
    from by_age
    inner join pivots using (area, sex, start_year, end_year)
)

select
    area, sex, start_year, end_year, variant, pivot_age,
    {{ strict_sum('if(age < end_year - start_year, births - held_births, 0)') }} as births_effect,
    {{ strict_sum('direction * deaths_change') }} as deaths_effect,
    {{ strict_sum('direction * migration_change') }} as migration_effect,
    {{ strict_sum(at_least_zero('direction * deaths_change')) }} as deaths_ageing,
    {{ strict_sum(at_least_zero('-direction * deaths_change')) }} as deaths_rejuvenating,
    {{ strict_sum(at_least_zero('direction * migration_change')) }} as migration_ageing,
    {{ strict_sum(at_least_zero('-direction * migration_change')) }} as migration_rejuvenating
from groups
group by area, sex, start_year, end_year, variant, pivot_age
order by area, sex, start_year, end_year, variant
