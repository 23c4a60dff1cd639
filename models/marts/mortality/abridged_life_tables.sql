-- Grain: one row per area, year, sex and age group: 0, 1-4, 5-9 and so on.
with life_tables as (
    select
        *,
        case
            when age = {{ setting('open_age') }} or age = 0 then age
            when age < 5 then 1
            else age // 5 * 5
        end as first_age
    from {{ ref('life_tables') }}
),

groups as (
    select
        area, year, sex, first_age,
        if(first_age = {{ setting('open_age') }}, null, count(*))::integer as age_width,
        sum(survivors * death_probability) as table_deaths,
        sum(person_years) as person_years,
        max(columns('^(survivors|life_expectancy.*|pooled_years)$')) filter (age = first_age)
    from life_tables
    group by area, year, sex, first_age
)

select
    area, year, sex,
    first_age as age,
    age_width,
    table_deaths / nullif(person_years, 0) as death_rate,
    -- Rounding alone can take the sum of the deaths past the survivors.
    if(table_deaths > survivors, 1, table_deaths / nullif(survivors, 0)) as death_probability,
    survivors, person_years, life_expectancy, life_expectancy_lower, life_expectancy_upper, pooled_years
from groups
order by area, year, sex, age
