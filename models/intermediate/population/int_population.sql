-- Grain: one row per area, series, year, sex and age from 0 to 110, on 1 January.
-- Old ages are known better from the deaths that follow than from any count or curve.
with population as (
    select * from {{ ref('int_new_year_population') }}
),

oldest_cohorts as (
    select * from {{ ref('int_oldest_cohorts') }}
),

still_alive as (
    select area, as_of, sex, last_year, last_age, population as alive
    from {{ ref('int_survivor_ratios') }}
),

cohorts_backwards as (
    select
        area, as_of, sex, year,
        year - cohort - 1 as age,
        if(
            count(deaths) over later_years = least(last_year, cohort + 111) - year,
            sum(deaths) over later_years + if(cohort + 111 < last_year, 0, alive),
            null
        ) as rebuilt,
        if(alive > 0, 'survivor_ratio', 'extinct_cohort') as rebuilt_by
    from oldest_cohorts
    left join still_alive using (area, as_of, sex, last_year, last_age)
    window later_years as (partition by area, as_of, sex, cohort order by year desc)
),

rebuilt_ages as (
    select * from cohorts_backwards where age >= 80
    union all
    -- Deaths at 110 and over are all counted with the cohort that was 109.
    select area, as_of, sex, year, 110, 0 * rebuilt, rebuilt_by from cohorts_backwards where age = 109
    union all
    select area, as_of, sex, last_year, last_age, alive, 'survivor_ratio' from still_alive
),

-- By default the reference method applies to a register in the Human Mortality Database's input
-- format, which numbers its territory. Anywhere else the office's own counts stand.
rebuilding_areas as (
    select distinct area, true as may_replace
    from {{ ref('int_coverage') }}
    where kind = 'population'
        and case {{ setting('old_ages') }} when 'auto' then territory is not null when 'rebuilt' then true end
),

candidates as (
    select area, as_of, sex, year, age, group_age, method, population, rebuilt, rebuilt_by
    from population
    left join rebuilt_ages using (area, as_of, sex, year, age)
    where age >= 80 and area in (select distinct area from oldest_cohorts)
),

-- Within a group, the deaths give the shape and the count gives the total.
groups as (
    select
        area, as_of, sex, year, group_age,
        if(
            group_age >= 80 and count(rebuilt) = count(*),
            {{ exact_sum('population') }} / nullif({{ exact_sum('rebuilt') }}, 0),
            null
        ) as scale
    from candidates
    where method = 'ungrouped'
    group by area, as_of, sex, year, group_age
),

counts_in_groups as (
    select distinct area, as_of, sex, year, true as is_in_groups
    from groups
    where group_age <= 85
),

old_ages as (
    select
        area, as_of, sex, year, age, rebuilt_by,
        rebuilt * if(may_replace and is_in_groups is null, 1, scale) as rebuilt_population
    from candidates
    left join groups using (area, as_of, sex, year, group_age)
    left join counts_in_groups using (area, as_of, sex, year)
    left join rebuilding_areas using (area)
)

select
    area, as_of, year, sex, age,
    coalesce(rebuilt_population, population.population) as population,
    if(
        borders_change or closing_population is null,
        closing_population,
        coalesce(rebuilt_population, closing_population)
    ) as closing_population,
    borders_change,
    never_married_share,
    if(rebuilt_population is null, method, rebuilt_by) as method
from population
left join old_ages using (area, as_of, sex, year, age)
