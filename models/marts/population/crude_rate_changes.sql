-- Grain: one row per area, crude rate and pair of years.
with schedules as (
    select * from {{ ref('int_mortality_groups') }}
    where population_by_age is not null
),

mothers as (
    select * from {{ ref('abridged_fertility_rates') }}
),

totals as (
    select * from {{ ref('int_yearly_totals') }}
    where mean_population > 0
),

spans as (
    {{ years_apart(ref('stg_settings')) }}
),

groups as (
    select
        area, year, sex,
        unnest(range(0, 5 * len(population_by_age), 5)) as age,
        unnest(population_by_age) as persons,
        unnest(deaths_by_age) as events
    from schedules
    qualify count(*) over (partition by area, year) = 2 or sex = 'total'
),

births_by_group as (
    select area, year, 'female' as sex, age // 5 * 5 as age, if(part_of_total_fertility = 0, 0, births) as events
    from mothers
),

cells as (
    select *, 'crude_death_rate' as rate from groups
    union all by name
    select area, year, sex, age, persons, births_by_group.events, 'crude_birth_rate' as rate
    from births_by_group
    inner join groups using (area, year, sex, age)
),

years as (
    select
        area, year, rate, mean_population,
        1000 * if(rate = 'crude_birth_rate', births, deaths) / mean_population as crude_rate,
        {{ strict_sum('events') }} as all_events
    from cells
    inner join totals using (area, year)
    group by all
    having crude_rate is not null and (all_events > 0 or all_events = crude_rate)
),

-- Births by age may differ a little from total births, so each group takes its part of the crude rate.
parts as (
    select
        area, year, rate, sex, age,
        persons / mean_population as share,
        if(events = 0, 0, crude_rate * events / all_events) as part,
        part / nullif(share, 0) as group_rate
    from cells
    inner join years using (area, year, rate)
),

earlier as (
    select *, year + years_apart as end_year from parts cross join spans
),

later as (
    select * rename (year as end_year) from parts
),

-- Kitagawa: the change of each share at the mean rate. A group that is empty in one year takes the
-- other year's rate.
splits as (
    select
        area, rate, earlier.year as start_year, end_year,
        sum(earlier.part) as start_rate,
        sum(later.part) as end_rate,
        sum((later.share - earlier.share) * coalesce(
            (earlier.group_rate + later.group_rate) / 2, earlier.group_rate, later.group_rate, 0
        )) as from_age_structure
    from earlier
    inner join later using (area, rate, sex, age, end_year)
    group by all
)

select *, end_rate - start_rate - from_age_structure as from_intensity
from splits
order by area, rate, start_year, end_year
