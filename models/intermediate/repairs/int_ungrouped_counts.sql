-- Grain: one row per area, count, sex and age that was given only within a group.
with given as (
    select * from {{ ref('int_given_counts') }}
),

births as (
    select area, year as cohort, total as births from {{ ref('int_births') }}
),

grouped_counts as (
    select area, year, year_fraction, in_old_borders, sex, min(age) as first_group
    from given
    where method = 'ungrouped' and group_population > 0
    group by all
),

-- The ten ages below the first group show the curve where it starts.
fitted_ages as (
    select *, year - age - 1 as cohort
    from given
    inner join grouped_counts using (area, year, year_fraction, in_old_borders, sex)
    where age >= first_group - 10
),

next_births as (
    select area, cohort - 1 as cohort, births as next_births from births
),

schedules as (
    select
        area, year, year_fraction, in_old_borders, sex,
        list({
            'age': age,
            'total': if(age = group_age, group_population, null),
            'width': coalesce(age_width, 111 - age),
            -- Later in the year, an age holds more of the next cohort.
            'births': (1 - year_fraction) * births + year_fraction * coalesce(next_births, births)
        }) as cells
    from fitted_ages
    left join births using (area, cohort)
    left join next_births using (area, cohort)
    group by all
),

shares as (
    select * exclude (cells), unnest(population_shares(cells), recursive := true) from schedules  -- noqa: AL03
)

select area, year, year_fraction, in_old_borders, sex, age, group_population * share as ungrouped_population
from fitted_ages
inner join shares using (area, year, year_fraction, in_old_borders, sex, age)
where method = 'ungrouped'
