-- Grain: one row per area, year, sex and cohort, for years with recorded flows.
-- What a register does not split by age or sex is shared out, so that a population can be carried
-- forward; `is_by_age` tells a recorded split from such a model one.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind in ('immigration', 'emigration')
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

series as (
    select * from {{ ref('int_series') }}
),

cells as (
    select area, kind, year, sex, {{ age_group_to_110() }}, cohort, {{ strict_sum('value') }} as value
    from figures
    group by all
),

spread as (
    {{ spread_unknown('cells', ['area', 'kind', 'year']) }}
),

groups as (
    select * exclude (age), age as first_age, coalesce(age + age_width, 111) as end_age from spread
),

ages_in_groups as (
    select distinct first_age, end_age, unnest(range(first_age, end_age))::integer as age from groups
),

-- A group is shared out by Rogers and Castro's standard schedule.
group_shares as (
    select
        *,
        standard_mobility(age) as weight,
        weight / (sum(weight::decimal(38, 18)) over (partition by first_age, end_age))::double as share
    from ages_in_groups
),

birthdays as (
    {{ integers('birthday_to_come', 0, 1) }}
),

sex_shares (given_sex, sex, sex_share) as (
    values
    ('female', 'female', 1.0), ('male', 'male', 1.0), ('total', 'total', 1.0),
    ('total', 'female', 0.5), ('total', 'male', 0.5)
),

-- Half of those who move at an age have had this year's birthday.
pieces as (
    select
        area, kind, year, sex_shares.sex,
        greatest(coalesce(if(age_width is null, null, cohort), year - age - birthday_to_come), year - 110) as cohort,
        value * factor * share / 2 * sex_share as persons,
        given_sex = sex_shares.sex as is_own_sex
    from groups
    inner join group_shares using (first_age, end_age)
    inner join sex_shares on groups.sex = given_sex
    cross join birthdays
),

cohorts as (
    select area, kind, year, sex, cohort, {{ exact_sum('persons') }} as persons
    from pieces
    group by all
),

tables as (
    select area, kind, year, bool_or(has_absent_rows) as has_absent_rows, bool_and(is_by_age) as has_ages
    from coverage
    group by all
),

every_cohort as (
    select
        area, kind, year, sex,
        bool_and(is_own_sex and has_ages) as is_by_age,
        count(*) = count(persons) and not bool_or(has_absent_rows) as is_whole,
        unnest(range(year - 110, year + 1))::integer as cohort
    from pieces
    inner join tables using (area, kind, year)
    group by area, kind, year, sex
),

flows as (
    select
        area, year, sex, cohort,
        max(coalesce(persons, 0)) filter (kind = 'immigration' and is_whole) as immigration,
        max(coalesce(persons, 0)) filter (kind = 'emigration' and is_whole) as emigration,
        bool_or(is_by_age) filter (kind = 'immigration') as is_immigration_by_age,
        bool_or(is_by_age) filter (kind = 'emigration') as is_emigration_by_age
    from every_cohort
    left join cohorts using (area, kind, year, sex, cohort)
    group by all
)

{{ for_each_series('flows', 'series') }}
