-- Grain: one row per area, count, sex and age from 0 to 110.
with given as (
    select * from {{ ref('int_given_counts') }}
),

ungrouped as (
    select * from {{ ref('int_ungrouped_counts') }}
),

series as (
    select * from {{ ref('int_series') }}
),

single_ages as (
    select
        area, year, year_fraction, in_old_borders, territory, sex, age, group_age, never_married_share, method,
        coalesce(population, ungrouped_population) as population
    from given
    left join ungrouped using (area, year, year_fraction, in_old_borders, sex, age)
),

old_borders as (
    select area, year, year_fraction, sex, age, population as old_population, true as has_old_borders
    from single_ages
    where in_old_borders
),

counts as (
    select
        single_ages.* exclude (in_old_borders),
        coalesce(has_old_borders, false) as borders_change,
        -- The figure that ends the time before the count.
        if(borders_change, old_population, population) as closing_population
    from single_ages
    left join old_borders using (area, year, year_fraction, sex, age)
    where not in_old_borders
)

{{ for_each_series('counts', 'series', known_from='year + ceil(year_fraction)') }}
