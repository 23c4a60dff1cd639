-- Grain: one row per area, scenario, sex, span and group at its end.
-- The start population is advanced eight times, with fertility, mortality and migration each real
-- or held at the intensities of one span earlier. `held` holds all three: the paper's first task.
-- A population is a list of its 19 groups, so that one step is one expression.
with recursive accounts as (
    select * from {{ ref('int_ageing_steps') }}
),

start_years as (
    select area, scenario, sex, year as start_year from {{ ref('int_ageing_groups') }}
    where may_start_span and age = 0
),

span_lengths as (
    select unnest(ageing_spans) as span from {{ ref('stg_settings') }}
),

worlds as (
    select unnest({{ ageing_worlds().split() }}) as world
),

-- Sorted afterwards: an ordered aggregate holds a buffer for every step at once.
steps as (
    select
        area, scenario, sex, start_year,
        list_sort(list(struct_pack(
            age, start_population, origin, deaths, migration, births_by_mother, mean_women
        ))) as age_groups
    from accounts
    group by area, scenario, sex, start_year
    having count(migration + births_by_mother) = 19
),

intensities as materialized (
    select
        area, scenario, sex, start_year,
        [one.start_population for one in age_groups] as start_population,
        {{ intensities('age_groups', 'deaths', per='origin') }} as deaths,
        {{ intensities('age_groups', 'migration', per='origin') }} as migration,
        {{ intensities('age_groups', 'births_by_mother', per='mean_women') }} as births_by_mother
    from steps
),

spans as (
    select area, scenario, sex, start_year, start_population, span
    from intensities
    cross join span_lengths
    semi join start_years using (area, scenario, sex, start_year)
),

advanced as (
    select
        area, scenario, sex, start_year, span, world,
        start_year as year,
        start_population as population,
        []::double[] as births,
        if(world = 'held', list_resize([]::double[], 19, 0), null) as died
    from spans
    cross join worlds
    union all
    (
        with rates as (
            select
                advanced.*,
                if(contains(world, 'mortality'), own.deaths, earlier.deaths) as deaths,
                if(contains(world, 'migration'), own.migration, earlier.migration) as migration,
                if(contains(world, 'fertility'), own.births_by_mother, earlier.births_by_mother) as fertility
            from advanced
            inner join intensities as own
                on (advanced.area, advanced.scenario, advanced.sex, year)
                    = (own.area, own.scenario, own.sex, own.start_year)
            inner join intensities as earlier
                on (advanced.area, advanced.scenario, advanced.sex, year - span)
                    = (earlier.area, earlier.scenario, earlier.sex, earlier.start_year)
            where year < advanced.start_year + span
        ),

        -- Mothers are all older than the step, so they can be advanced before its births are known.
        survivors as materialized (
            select *, {{ advance('population', '0', 'deaths', 'migration') }} as survivors from rates
        ),

        mothers as (
            select area, scenario, start_year, span, world, population as first_women, survivors as last_women
            from survivors
            where sex = 'female'
        ),

        born as (
            select
                survivors.*,
                list_sum(fertility['persons']) + coalesce(
                    list_dot_product(fertility['intensity'], first_women)
                    + list_dot_product(fertility['intensity'], last_women),
                    -- Without the women's accounts, only a population that has no births can go on.
                    if(list_sum(fertility['intensity']) = 0, 0, null)
                ) / 2 as step_births
            from survivors
            left join mothers using (area, scenario, start_year, span, world)
        )

        select
            area, scenario, sex, start_year, span, world,
            year + 5 as year,
            [survivors[1] + step_births * (1 - deaths.intensity[1] + migration.intensity[1])] || survivors[2:]
                as population,
            [step_births] || births as births,
            if(world = 'held', {{ add_deaths('died', 'born.population', 'step_births', 'deaths') }}, null) as died
        from born
        where step_births is not null
    )
),

side_by_side as (
    select
        area, scenario, sex, start_year,
        year as end_year,
        any_value(births) filter (world = 'held') as held_births,
        any_value(died) as held_deaths,
    {% for world in ageing_worlds().split() %}
        any_value(population) filter (world = '{{ world }}') as population_{{ world }}{{ ',' if not loop.last }}
    {% endfor %}
    from advanced
    where year = start_year + span
    group by all
)

select
    {{ span() }},
    unnest(range(0, 95, 5))::integer as age,
    unnest(held_births) as held_births,
    unnest(held_deaths) as held_deaths,
    unnest(columns('^population_'))  -- noqa: AL03
from side_by_side
