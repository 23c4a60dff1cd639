-- Grain: one row per area that has a parent, year and sex.
{{ config(tags=['across_areas']) }}

with recursive areas as (
    select * from {{ ref('areas') }}
),

schedules as (
    select * from {{ ref('int_mortality_groups') }}
),

yearly_deaths as (
    select area, year, deaths from {{ ref('yearly_indicators') }}
),

ancestors as (
    select area, parent as reference_area, [area, parent] as lineage from areas
    where parent is not null
    union all
    select ancestors.area, areas.parent as reference_area, lineage || [areas.parent] as lineage
    from ancestors
    inner join areas on ancestors.reference_area = areas.area
    where not list_contains(lineage, areas.parent) and areas.parent is not null
),

reference_rates as (
    select
        area as reference_area, year, sex,
        [one[1] / nullif(one[2], 0) for one in list_zip(deaths_by_age, population_by_age)] as rates
    from schedules
    semi join ancestors on schedules.area = ancestors.reference_area
    where deaths_by_age is not null and population_by_age is not null
),

with_rates as (
    select distinct reference_area, true as has_rates from reference_rates
),

-- A grouping without any rates, such as a union of countries, is passed over.
top_parents as (
    select area, arg_max(reference_area, len(lineage)) filter (has_rates) as reference_area
    from ancestors
    left join with_rates using (reference_area)
    group by area
),

by_sex as (
    select
        area, year, sex, deaths,
        [if(one[1] = 0, 0, one[1] * one[2]) for one in list_zip(population_by_age, rates)] as expected_by_age,
        if(list_count(expected_by_age) = 19, list_sum(expected_by_age), null) as expected_deaths
    from schedules
    inner join top_parents using (area)
    left join reference_rates using (reference_area, year, sex)
),

-- Both sexes together are standardised for sex as well as age.
expected_of_both as (
    select area, year, {{ both_sexes('expected_deaths') }} as expected_deaths
    from by_sex
    group by area, year
),

counts as (
    select area, year, sex, round(deaths, 6) as deaths, expected_deaths
    from by_sex
    where sex <> 'total'
    union all
    select area, year, 'total' as sex, round(deaths, 6) as deaths, expected_deaths
    from yearly_deaths
    semi join top_parents using (area)
    left join expected_of_both using (area, year)
    where coalesce(deaths, expected_deaths) is not null
),

intervals as (
    select
        *,
        case
            when deaths >= 10 then {{ byar('deaths', 'lower') }}
            when deaths = 0 then 0
            else gamma_quantile(deaths, 0.025)
        end as fewest_deaths,
        if(deaths >= 10, {{ byar('deaths', 'upper') }}, gamma_quantile(deaths + 1, 0.975)) as most_deaths
    from counts
)

select
    area, year, sex, deaths, expected_deaths,
    deaths / nullif(expected_deaths, 0) as mortality_ratio,
    fewest_deaths / nullif(expected_deaths, 0) as lower,
    most_deaths / nullif(expected_deaths, 0) as upper,
    reference_area
from intervals
inner join top_parents using (area)
order by area, year, sex
