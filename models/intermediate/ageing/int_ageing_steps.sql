-- Grain: one row per area, scenario, five-year step, sex and group reached at its end: the
-- five-year accounts. `births_by_mother` is that sex's births to the women of the group.
with histories as (
    select * from {{ ref('int_ageing_histories') }}
),

groups_to_110 as (
    select * from {{ ref('int_ageing_groups') }}
),

observed_deaths as (
    select area as series, year, sex, age, cohort_deaths from {{ ref('int_deaths') }}
),

observed_births as (
    select area as series, year, sex, births from {{ ref('int_births_by_sex') }}
),

observed_mothers as (
    select area as series, year, age, coalesce(births, summed_rate * exposure) as births_by_mother
    from {{ ref('int_fertility_rates') }}
),

projected as not materialized (
    select * from {{ ref('int_projected_years') }}
    where scenario is not null
),

-- Deaths go by the age that the cohort reaches in the year.
yearly_deaths as (
    select area, scenario, year, sex, age, {{ fixed('cohort_deaths') }} as deaths
    from observed_deaths
    inner join histories using (series)
    where year >= first_year and year < base_year
    union all
    select area, scenario, year, sex, age, {{ fixed('cohort_deaths') }} as deaths from projected
),

yearly_births as (
    select area, scenario, year, sex, births
    from observed_births
    inner join histories using (series)
    where year >= first_year and year < base_year
    union all
    select area, scenario, year, sex, births from projected
    where age = 0
),

yearly_mothers as (
    select area, scenario, year, age, births_by_mother
    from observed_mothers
    inner join histories using (series)
    where year >= first_year and year < base_year
    union all
    select area, scenario, year, age, births_by_mother from projected
    where sex = 'female' and age between 12 and 55
),

step_years as (
    {{ integers('years_in', 0, 4) }}
),

deaths as (
    select
        area, scenario, sex,
        year - years_in as start_year,
        least((age + 4 - years_in) // 5 * 5, 90) as age,
        {{ from_fixed(strict_sum('deaths')) }} as deaths,
        count(*) as cells
    from yearly_deaths
    cross join step_years
    group by all
),

births as (
    select area, scenario, sex, year - years_in as start_year, {{ fixed_sum('births') }} as births
    from yearly_births
    cross join step_years
    group by all
    having count(births) = 5
),

yearly_groups_of_mothers as (
    select area, scenario, year, age // 5 * 5 as age, {{ strict_sum(fixed('births_by_mother')) }} as births
    from yearly_mothers
    group by all
),

births_by_mother as (
    select area, scenario, year - years_in as start_year, age, if(count(births) = 5, sum(births), null) as births
    from yearly_groups_of_mothers
    cross join step_years
    group by all
),

mothers as (
    select area, scenario, start_year, age, births::double / nullif((sum(births) over step)::double, 0) as mothers_share
    from births_by_mother
    window step as (partition by area, scenario, start_year)
    qualify count(births) over step = count(*) over step
),

steps_with_mothers as (
    select distinct area, scenario, start_year, true as has_mothers
    from mothers
    where mothers_share is not null
),

starts as (
    select area, scenario, sex, year as start_year, least(age, 90) as age, {{ fixed_sum('population') }} as population
    from groups_to_110
    group by all
),

ends as (
    select area, scenario, sex, start_year - 5 as start_year, age, population from starts
),

origins as (
    select area, scenario, sex, start_year, least(age + 5, 90) as age, sum(population) as origin
    from starts
    group by all
),

accounts as (
    select
        area, scenario, sex, start_year, age, deaths, cells, origin,
        starts.population as start_population,
        ends.population as end_population
    from starts
    inner join ends using (area, scenario, sex, start_year, age)
    inner join deaths using (area, scenario, sex, start_year, age)
    left join origins using (area, scenario, sex, start_year, age)
),

-- The newborn of five whole years are seen 1 + 2 + 3 + 4 + 5 times. Without births on record, as for
-- a staff, none were born if none died or is left.
steps as (
    select
        area, scenario, sex, start_year,
        coalesce(births, if(end_population = 0 and deaths = 0, 0, null)) as step_births
    from accounts
    left join births using (area, scenario, sex, start_year)
    where age = 0 and cells = 15
),

women as (
    select area, scenario, start_year, age, (starts.population + ends.population) / 2 as mean_women
    from starts
    inner join ends using (area, scenario, sex, start_year, age)
    where sex = 'female'
)

select
    area, scenario, sex, start_year, age, start_population, end_population, deaths, mean_women,
    if(age = 0, step_births, accounts.origin) as origin,
    end_population - if(age = 0, step_births, accounts.origin) + deaths as migration,
    case
        when step_births = 0 then 0
        when has_mothers and mean_women is not null then step_births * coalesce(mothers_share, 0)
    end as births_by_mother
from accounts
inner join steps using (area, scenario, sex, start_year)
left join steps_with_mothers using (area, scenario, start_year)
left join mothers using (area, scenario, start_year, age)
left join women using (area, scenario, start_year, age)
