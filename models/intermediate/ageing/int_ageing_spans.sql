-- Grain: one row per area, scenario, sex, span and group at its end: the real accounts of each
-- cohort over the whole span, for every span with a population at both ends.
with groups as (
    select
        area, scenario, sex, year, may_start_span,
        least(age, 90) as age,
        {{ exact_sum('population') }} as population,
        {{ exact_sum('years_lived') }} as years_lived
    from {{ ref('int_ageing_groups') }}
    group by all
),

span_lengths as (
    select unnest({{ setting('ageing_spans') }}) as span
),

ends as (
    select
        area, scenario, sex, start_year, end_year, age, start_population, years_lived,
        later.population as end_population
    from (
        select * exclude (year, population), year as start_year, year + span as end_year, population as start_population
        from groups
        cross join span_lengths
        where may_start_span
    )
    inner join (select * exclude (years_lived), year as end_year from groups) as later
        using (area, scenario, sex, end_year, age)
),

step_places as (
    select span, unnest(range(0, span, 5))::integer as years_in from span_lengths
),

cohorts as (
    select
        area, scenario, sex,
        steps.start_year - years_in as start_year,
        steps.start_year - years_in + span as end_year,
        least(steps.age + span - 5 - years_in, 90) as age,
        max(origin) filter (steps.age = 0) as births,
        {{ strict_sum('deaths', exact_sum) }} as deaths,
        {{ strict_sum('migration', exact_sum) }} as migration,
        -- The oldest group passes through every step.
        count(*) filter (steps.age = 90) * 5 = any_value(span) as has_every_step
    from {{ ref('int_ageing_steps') }} as steps
    cross join step_places
    group by all
),

whole_spans as (
    select *
    from cohorts
    semi join (select * from cohorts where has_every_step) using ({{ span() }})
)

select ends.*, births, deaths, migration
from ends
left join whole_spans using ({{ span() }}, age)
