-- Grain: one row per area, scenario, sex, span and group at its end: the real accounts of each
-- cohort over the whole span, for every span with a population at both ends.
with groups_to_110 as (
    select * from {{ ref('int_ageing_groups') }}
),

steps as (
    select
        area, scenario, sex, start_year as step_year, age as step_age, origin,
        {{ fixed('deaths') }} as deaths,
        {{ fixed('migration') }} as migration
    from {{ ref('int_ageing_steps') }}
),

span_lengths as (
    select unnest(ageing_spans) as span from {{ ref('stg_settings') }}
),

groups as (
    select
        area, scenario, sex, year, may_start_span,
        least(age, 90) as age,
        {{ fixed_sum('population') }} as population,
        {{ fixed_sum('years_lived') }} as years_lived
    from groups_to_110
    group by all
),

starts as (
    select
        area, scenario, sex, year as start_year, year + span as end_year, age, years_lived,
        population as start_population
    from groups
    cross join span_lengths
    where may_start_span
),

ends as (
    select area, scenario, sex, year as end_year, age, population as end_population from groups
),

step_places as (
    select span, unnest(range(0, span, 5))::integer as years_in from span_lengths
),

cohorts as (
    select
        area, scenario, sex,
        step_year - years_in as start_year,
        step_year - years_in + span as end_year,
        least(step_age + span - 5 - years_in, 90) as age,
        max(origin) filter (step_age = 0) as births,
        {{ from_fixed(strict_sum('deaths')) }} as deaths,
        {{ from_fixed(strict_sum('migration')) }} as migration,
        -- The oldest group passes through every step.
        count(*) filter (step_age = 90) * 5 = any_value(span) as has_every_step
    from steps
    cross join step_places
    group by all
),

whole_spans as (
    select {{ span() }} from cohorts
    where has_every_step
),

accounts as (
    select * from cohorts semi join whole_spans using ({{ span() }})
)

select {{ span() }}, age, start_population, years_lived, end_population, births, deaths, migration
from starts
inner join ends using (area, scenario, sex, end_year, age)
left join accounts using ({{ span() }}, age)
