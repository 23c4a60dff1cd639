-- Grain: one row per area, scenario, sex, span and group: its weight, and its share of the real
-- population and of each advanced one. Both sexes together add their counts first.
with spans as (
    select * from {{ ref('int_ageing_spans') }}
),

worlds as (
    select * from {{ ref('int_ageing_worlds') }}
),

by_sex as (
    select *
    from spans
    left join worlds using ({{ span() }}, age)
),

counts as (
    select * from by_sex
    union all by name
    select
        area, scenario, {{ total_like('women.sex') }} as sex, start_year, end_year, age,
        {% for count in ['start_population', 'end_population', 'years_lived', 'births', 'deaths', 'migration'] %}
            women.{{ count }} + men.{{ count }} as {{ count }},
        {% endfor %}
        {% for world in ageing_worlds().split() %}
            women.population_{{ world }} + men.population_{{ world }} as population_{{ world }},
        {% endfor %}
        women.held_births + men.held_births as held_births,
        women.held_deaths + men.held_deaths as held_deaths
    from by_sex as women
    inner join by_sex as men using (area, scenario, start_year, end_year, age)
    where women.sex = 'female' and men.sex = 'male'
),

groups as (
    select
        *,
        -- The last group counts at its mean age at the start.
        coalesce(if(age = 90, years_lived / nullif(start_population, 0), null), age + 2.5) as midpoint,
        age < end_year - start_year as is_born_in_span,
        -- The second task's population: the real one, with the newborn scaled to the held births.
        end_population * case
            when not is_born_in_span or births = 0 then 1
            else held_births / births
        end as rescaled_population
    from counts
),

totals as (
    select
        {{ span() }},
        {{ fixed_sum('start_population') }} as start_total,
        {{ fixed_sum('end_population') }} as end_total,
        {{ fixed_sum('midpoint * start_population') }} / start_total as start_mean_age,
        {{ fixed_sum('midpoint * end_population') }} / end_total as end_mean_age,
        nullif({{ strict_sum('rescaled_population', fixed_sum) }}, 0) as rescaled_total,
    {% for world in ageing_worlds().split() %}
        nullif({{ fixed_sum('population_' ~ world) }}, 0) as total_{{ world }}{{ ',' if not loop.last }}
    {% endfor %}
    from groups
    group by {{ span() }}
    having start_total > 0 and end_total > 0
),

shares as (
    select
        groups.*, start_mean_age, end_mean_age,
        midpoint - start_mean_age as weight,
        start_population / start_total as start_share,
        end_population / end_total as end_share,
        rescaled_population / rescaled_total as rescaled_share,
    {% for world in ageing_worlds().split() %}
        population_{{ world }} / total_{{ world }} as share_{{ world }}{{ ',' if not loop.last }}
    {% endfor %}
    from groups
    inner join totals using ({{ span() }})
)

select
    {{ span() }}, age, is_born_in_span, start_mean_age, end_mean_age, weight,
    start_share, end_share, rescaled_share,
    share_held as held_share,
    end_population,
    population_held as held_population,
    births, held_births,
    held_deaths - shares.deaths as deaths_spared,
    deaths * coalesce(rescaled_population / nullif(end_population, 0), 1) as deaths,
    migration * coalesce(rescaled_population / nullif(end_population, 0), 1) as migration,
    {{ shapley_share('fertility') }} as share_from_fertility,
    {{ shapley_share('mortality') }} as share_from_mortality,
    {{ shapley_share('migration') }} as share_from_migration
from shares
