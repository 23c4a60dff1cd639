-- Grain: one row per area, year, sex and age group: 0, 1-4, 5-9 and so on.
with life_tables as (
    select * from {{ ref('life_tables') }}
),

settings as (
    select open_age from {{ ref('stg_settings') }}
),

single_ages as (
    select
        *,
        case
            when age = open_age or age = 0 then age
            when age < 5 then 1
            else age // 5 * 5
        end as first_age
    from life_tables
    cross join settings
),

groups as (
    select
        area, year, sex, first_age,
        if(first_age = open_age, null, count(*))::integer as age_width,
        sum(survivors * death_probability) as table_deaths,
        sum(person_years) as group_person_years
    from single_ages
    group by area, year, sex, first_age, open_age
)

select
    area, year, sex, age, age_width,
    table_deaths / nullif(group_person_years, 0) as death_rate,
    -- Rounding alone can take the sum of the deaths past the survivors.
    if(table_deaths > survivors, 1, table_deaths / nullif(survivors, 0)) as death_probability,
    survivors,
    group_person_years as person_years,
    life_expectancy, life_expectancy_lower, life_expectancy_upper, pooled_years
from single_ages
inner join groups using (area, year, sex, first_age)
where age = first_age
order by area, year, sex, age
