-- Grain: one row per area, scenario, five-year step, sex and group reached at its end: the
-- five-year accounts. `births_by_mother` is that sex's births to the women of the group.
with histories as (
    select * from {{ ref('int_ageing_histories') }}
),

groups as (
    select area, scenario, year, sex, least(age, 90) as age, {{ exact_sum('population') }} as population
    from {{ ref('int_ageing_groups') }}
    group by all
),

cohort_deaths as (
    select area, scenario, year, sex, cohort, deaths
    from ({{ deaths_by_cohort() }})
    inner join histories using (area, as_of)
    where year >= first_year and year < base_year
    union all
    select area, scenario, year, sex, cohort, deaths from {{ ref('int_projected_cohorts') }}
),

yearly_births as (
    select area, scenario, year, sex, births
    from ({{ births_by_sex() }})
    inner join histories using (area, as_of)
    where year >= first_year and year < base_year
    union all
    select area, scenario, year, sex, births from {{ ref('int_projected_cohorts') }} where cohort = year
),

yearly_births_by_mother as (
    select area, scenario, year, age, coalesce(births, summed_rate * exposure) as births
    from {{ ref('int_fertility_rates') }}
    inner join histories using (area, as_of)
    where year >= first_year and year < base_year
    union all
    select area, scenario, year, age, births from {{ ref('int_projected_births') }}
),

step_years as (
    select * from {{ integers('years_in', 0, 4) }}
),

deaths as (
    select
        area, scenario, sex,
        year - years_in as start_year,
        least((year - years_in + 4 - cohort) // 5 * 5, 90) as age,
        {{ strict_sum('deaths', exact_sum) }} as deaths,
        count(*) filter (cohort = year) as years_seen
    from cohort_deaths
    cross join step_years
    group by all
),

births as (
    select area, scenario, sex, year - years_in as start_year, {{ exact_sum('births') }} as births
    from yearly_births
    cross join step_years
    group by all
    having count(births) = 5
),

births_by_mother as (
    select
        area, scenario,
        year - years_in as start_year,
        age // 5 * 5 as age,
        if(count(distinct year) = 5, {{ strict_sum('births', exact_sum) }}, null) as births
    from yearly_births_by_mother
    cross join step_years
    group by all
),

mothers as (
    select
        area, scenario, start_year, age,
        births / nullif({{ exact_sum('births', over='step') }}, 0) as mothers_share
    from births_by_mother
    window step as (partition by area, scenario, start_year)
    qualify count(births) over step = count(*) over step
),

ends as (
    select area, scenario, sex, year - 5 as start_year, age, population as end_population
    from groups
),

starts as (
    select area, scenario, sex, year as start_year, age, population as start_population
    from groups
),

origins as (
    select area, scenario, sex, start_year, least(age + 5, 90) as age, sum(start_population) as origin
    from starts
    group by all
),

-- Without births on record, as for a staff, none were born if none died or is left.
steps as (
    select
        area, scenario, sex, start_year,
        coalesce(births.births, if(end_population = 0 and deaths.deaths = 0, 0, null)) as step_births
    from deaths
    inner join ends using (area, scenario, sex, start_year, age)
    left join births using (area, scenario, sex, start_year)
    where age = 0 and years_seen = 5
),

women as (
    select area, scenario, start_year, age, (start_population + end_population) / 2 as mean_women
    from starts
    inner join ends using (area, scenario, sex, start_year, age)
    where sex = 'female'
)

select
    area, scenario, sex, start_year, age, start_population, end_population, deaths.deaths, mean_women,
    if(age = 0, step_births, origins.origin) as origin,
    end_population - if(age = 0, step_births, origins.origin) + deaths.deaths as migration,
    case
        when step_births = 0 then 0
        when count(mothers_share) over step > 0 and mean_women is not null
            then step_births * coalesce(mothers_share, 0)
    end as births_by_mother
from steps
inner join starts using (area, scenario, sex, start_year)
inner join ends using (area, scenario, sex, start_year, age)
inner join deaths using (area, scenario, sex, start_year, age)
left join origins using (area, scenario, sex, start_year, age)
left join mothers using (area, scenario, start_year, age)
left join women using (area, scenario, start_year, age)
window step as (partition by area, scenario, sex, start_year)
