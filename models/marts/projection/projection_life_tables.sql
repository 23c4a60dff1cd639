-- Grain: one row per area, scenario, year, sex and age.
with by_sex as (
    select area, scenario, year, sex, age, death_rate, population + next_population as weight
    from {{ ref('int_projected_years') }}
    where scenario is not null
),

-- An age that is empty takes the plain mean of the two rates.
both_sexes as (
    select
        area, scenario, year, age,
        'total' as sex,
        coalesce(sum(weight * death_rate) / nullif(sum(weight), 0), avg(death_rate)) as death_rate
    from by_sex
    group by area, scenario, year, age
),

rates as (
    select
        *,
        if(age = 0, {{ infant_fraction_lived('sex', 'death_rate') }}, 0.5) as fraction_lived,
        age = 110 as is_open
    from (
        select * exclude (weight) from by_sex
        union all by name
        select * from both_sexes
    )
)

select
    area, scenario, year, sex, age,
    death_rate, death_probability, survivors, person_years, life_expectancy
from ({{ life_table('rates', ['area', 'scenario', 'year', 'sex']) }})
