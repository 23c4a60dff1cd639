-- Grain: one row per area, series, count, sex and age from 0 to 110.
with groups as (
    select * from {{ ref('int_count_groups') }}
),

counts as (
    select
        area, as_of, year, year_fraction, in_old_borders, sex,
        max(territory) as territory,
        min(age) as first_age,
        least(max(coalesce(age + age_width, 111)), 100) as end_age,
        max(coalesce(age + age_width, 111)) as listed_end_age
    from groups
    group by all
),

listed as (
    select
        * exclude (age, territory),
        age as group_age,
        {{ is_group() }} as is_group,
        unnest(range(age, coalesce(age + age_width, 111)))::integer as age
    from groups
),

ages as (
    select
        area, as_of, year, year_fraction, in_old_borders, territory, sex, age, group_age,
        never_married_share,
        case
            when is_group then listed.population * if(listed.population = 0, 1, share)
            when group_age is not null then listed.population
            -- A staff has no children, and a town's table may stop at its oldest inhabitant.
            when age < first_age or age >= end_age or {{ setting('absent_rows_are_zero') }} then 0
        end as population,
        case
            when is_group then 'ungrouped'
            when group_age is null then 'not_listed'
            when has_unknown then 'unknown_spread'
            else 'given'
        end as method
    from counts
    cross join {{ integers('age', 0, 110) }}
    left join listed using (area, as_of, year, year_fraction, in_old_borders, sex, age)
    left join {{ ref('int_population_shares') }} using (area, as_of, year, year_fraction, in_old_borders, sex, age)
),

old_borders as (
    select area, as_of, year, year_fraction, sex, age, population as old_population, true as borders_change
    from ages
    where in_old_borders
)

select
    ages.* exclude (in_old_borders),
    coalesce(borders_change, false) as borders_change,
    -- The figure that ends the time before the count.
    if(borders_change, old_population, population) as closing_population
from ages
left join old_borders using (area, as_of, year, year_fraction, sex, age)
where not in_old_borders
