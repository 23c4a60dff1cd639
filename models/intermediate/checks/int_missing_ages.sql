-- Grain: one row per area, kind, year, day, sex and run of ages that a table lacks, though people are there.
-- A staff has neither children nor the very old, and a town's table thins out towards its oldest
-- inhabitant. Neither lacks anything.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with areas as (
    select * from {{ ref('stg_areas') }}
    where is_wanted
),

given_figures as (
    select * from {{ ref('stg_figures') }}
),

summed_figures as (
    select * from {{ ref('int_summed_figures') }}
),

accepted as (
    select * from {{ ref('stg_accepted_notes') }}
    where code = 'missing_ages'
),

figures as (
    select * from given_figures semi join areas using (area)
    union all by name
    select * from summed_figures
),

age_groups as (
    select
        area, kind, year, date, borders, territory, sex, age,
        max(coalesce(age + age_width, 999)) as end_age,
        sum(value) as persons,
        persons / (end_age - age) as density
    from figures
    where kind in ('population', 'deaths', 'births_by_age') and age is not null and sex <> 'unknown'
    group by area, kind, year, date, borders, territory, sex, age
),

in_order as (
    select
        *,
        lead(age) over by_age as next_age,
        lead(density) over by_age as next_density,
        lag(density) over by_age as previous_density
    from age_groups
    window by_age as (partition by area, kind, year, date, borders, territory, sex order by age)
),

age_tables as (
    select
        area, kind, year, date, borders, territory, sex,
        min(age) as first_age,
        max(end_age) as end_age,
        sum(persons) as everyone,
        coalesce(sum(persons) filter (age < 15), 0) as children,
        coalesce(sum(persons) filter (age >= 75), 0) as very_old,
        arg_min(density, age) as first_density,
        arg_max(density, age) as last_density,
        -- A last age that holds far more than the one before is an open group without its plus.
        coalesce(arg_max(density > 1.5 * previous_density, age), false) as ends_open
    from in_order
    group by area, kind, year, date, borders, territory, sex
),

births as (
    select area, sum(value) / count(distinct kind || year) as yearly_births
    from figures
    where kind in ('births', 'births_by_age', 'births_by_month')
    group by area
),

-- An area is a whole population, and no staff, if any year shows children or births, or adults of all ages.
whole_populations as (
    select area, coalesce(any_value(yearly_births), 0) as yearly_births
    from age_tables
    left join births using (area)
    group by area
    having any_value(yearly_births) >= 5
        or bool_or(kind = 'population' and children > 0.03 * everyone)
        or bool_or(kind = 'population' and first_age <= 25 and very_old > 0.02 * everyone)
),

-- Each bound on a size is where chance would leave such ages empty less than once in a million.
runs as (
    select area, kind, year, date, borders, territory, sex, 0 as first_age, first_age as end_age
    from age_tables
    inner join whole_populations using (area)
    where kind = 'population' and first_age > 0 and (first_density >= 15 or first_age >= 10 and everyone >= 200)
    union all
    -- Nowhere do fewer die than 1 in 1,000 newborn, or than 1 in 20,000 at a later age.
    select area, kind, year, date, borders, territory, sex, 0, first_age
    from age_tables
    inner join whole_populations using (area)
    where kind = 'deaths' and first_age > 0
        and (yearly_births / 2 * (0.001 + 0.00005 * first_age) >= 14 or first_density * least(first_age, 5) >= 100)
    union all
    select area, kind, year, date, borders, territory, sex, end_age, 999
    from age_tables
    semi join whole_populations using (area)
    where kind in ('population', 'deaths') and end_age <= 90 and last_density >= 20 and not ends_open
        and everyone >= 1000
    union all
    select area, kind, year, date, borders, territory, sex, 15, first_age
    from age_tables
    where kind = 'births_by_age' and first_age > 20 and first_density >= 100
    union all
    select area, kind, year, date, borders, territory, sex, end_age, 50
    from age_tables
    where kind = 'births_by_age' and end_age < 40 and last_density >= 100
    union all
    select area, kind, year, date, borders, territory, sex, end_age, next_age
    from in_order
    where end_age < next_age and end_age < 90 and least(density, next_density) >= 50
)

select runs.*
from runs
anti join accepted on {{ accepts('runs') }}
