-- Grain: one row per area, sex, span, variant and group at its end.
with accounts as (
    select * from {{ ref('int_headcount_accounts') }}
),

-- The held population has the start's shares and the end's total.
held_population as (
    select
        *,
        start_population * sum(end_population) over whole
        / nullif(sum(start_population) over whole, 0) as held_population
    from accounts
    window whole as (partition by area, sex, start_year, end_year)
),

held_events as (
    select
        *,
        end_population - origin + deaths as migration,
        if(is_born_in_span, origin, null) as births,
        if(births = 0, 0, births * held_population / nullif(end_population, 0)) as held_births,
        origin * earlier_death_probability as held_deaths,
        held_population - if(is_born_in_span, held_births, origin) + held_deaths as held_migration
    from held_population
),

variants as (
    select unnest(['published', 'additive']) as variant
)

select
    area, sex, start_year, end_year, variant, age, births, deaths, migration,
    held_births, held_deaths, held_migration,
    held_deaths - deaths as deaths_change,
    -- For the newborn, the paper's table adds the two changes that its rule subtracts.
    if(
        variant = 'published' and is_born_in_span,
        (end_population - births) + (held_population - held_births),
        migration - held_migration
    ) as migration_change
from held_events
cross join variants
order by area, sex, start_year, end_year, variant, age
