-- Grain: one row per area, year and sex, with lists of its 19 five-year groups up to 90+.
-- Lists keep it small: the warehouse holds it for mortality_ratios, which reads across areas.
with triangles as (
    select * from {{ ref('int_triangles') }}
),

figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'deaths'
),

totals_without_ages as (
    select area, year, total from {{ ref('int_coverage') }}
    where kind = 'deaths' and not is_by_age
),

areas as (
    select * from {{ ref('areas') }}
),

groups as (
    select
        area, year, sex,
        least(age // 5 * 5, 90) as age,
        {{ strict_sum('mean_population') }} as persons,
        {{ strict_sum('lower_deaths + upper_deaths') }} as died
    from triangles
    semi join areas using (area)
    group by all
),

schedules as (
    select
        area, year, sex,
        list_sort(list(struct_pack(age, persons, died))) as age_groups,
        count(persons) = 19 as has_population,
        if(count(died) = 19, sum(died), null) as deaths_by_age
    from groups
    group by area, year, sex
),

-- Deaths of unknown sex are shared out as the known are.
deaths_by_sex as (
    select
        area, year, sex,
        {{ strict_sum('value') }} as given,
        sum(given) over (partition by area, year) as of_known_sex,
        if(total = 0, 0, given * total / nullif(of_known_sex, 0)) as deaths_without_ages
    from figures
    inner join totals_without_ages using (area, year)
    where sex in ('female', 'male')
    group by area, year, sex, total
)

select
    area, year, sex,
    coalesce(deaths_by_age, deaths_without_ages) as deaths,
    if(has_population, [one['persons'] for one in age_groups], null) as population_by_age,
    if(deaths_by_age is null, null, [one['died'] for one in age_groups]) as deaths_by_age
from schedules
left join deaths_by_sex using (area, year, sex)
