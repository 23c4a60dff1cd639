-- Grain: one row per area, year and sex.
with by_sex as (
    select * from {{ ref('population') }}
),

-- The mart holds no totals, so that it can be summed.
never_split_by_sex as (
    select * from {{ ref('int_population') }}
    where sex = 'total'
),

areas as (
    select * from {{ ref('areas') }}
),

life_tables as (
    select * from {{ ref('life_tables') }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

population as (
    select area, year, sex, age, population from by_sex
    union all
    select area, year, sex, age, population from never_split_by_sex semi join areas using (area)
),

with_working_ages as (
    select population.*, {{ of_working_age() }} as of_working_age from population cross join settings
),

with_both_sexes as (
    select * from with_working_ages
    union all
    {{ sum_of_sexes('with_working_ages', ['population', 'of_working_age']) }}
),

structures as (
    {{ age_structure('with_both_sexes', ['area', 'year', 'sex']) }}
),

fewer_than_15 as (
    select area, year, sex, age - 1 as age, life_expectancy as next_expectancy from life_tables
    where life_expectancy < 15
),

-- The age with 15 years still to live lies between the last age that has them and the next.
thresholds as (
    select
        area, year, sex,
        max(age + (enough.life_expectancy - 15) / (enough.life_expectancy - next_expectancy)) as prospective_old_age
    from life_tables as enough
    inner join fewer_than_15 using (area, year, sex, age)
    where enough.life_expectancy >= 15
    group by area, year, sex
),

old_ages as (
    select
        area, year, sex, prospective_old_age,
        sum(population) filter (age >= 60) as from_60,
        sum(population) filter (age >= 80) as from_80,
        sum(population * least(greatest(age + 1 - prospective_old_age, 0), 1))
        filter (prospective_old_age is not null) as prospectively_old
    from with_both_sexes
    left join thresholds using (area, year, sex)
    group by area, year, sex, prospective_old_age
)

select
    structures.*,
    share_0_14 / nullif(share_15_64, 0) as young_age_dependency,
    young_age_dependency + old_age_dependency as total_dependency,
    from_60 / nullif(population, 0) as share_60_plus,
    from_80 / nullif(population, 0) as share_80_plus,
    if(sex = 'total', 100 * max(population) filter (sex = 'female') over sexes, null)
    / nullif(max(population) filter (sex = 'male') over sexes, 0) as women_per_100_men,
    prospective_old_age,
    prospectively_old / nullif(population, 0) as share_prospectively_old
from structures
inner join old_ages using (area, year, sex)
window sexes as (partition by area, year)
order by area, year, sex
