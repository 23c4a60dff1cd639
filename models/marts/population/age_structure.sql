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
    select
        area, year, 'total' as sex, age,
        {{ strict_sum('population') }} as population,
        {{ strict_sum('of_working_age') }} as of_working_age
    from with_working_ages
    group by area, year, age
    having count(*) = 2
),

structures as (
    {{ age_structure('with_both_sexes', ['area', 'year', 'sex']) }}
)

select * from structures
order by area, year, sex
