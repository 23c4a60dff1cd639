-- Grain: one row per area, series, year, sex and cohort, for years with recorded flows.
-- What a register does not split by age or sex is shared out, so that a population can be carried
-- forward; `is_by_age` tells a recorded split from such a model one.
with cells as (
    select
        area, as_of, kind, year, sex,
        {{ age_group_to_110() }},
        cohort,
        {{ strict_sum('value') }} as value
    from ({{ figures(['immigration', 'emigration']) }})
    group by all
),

spread as (
    {{ spread_unknown('cells', ['area', 'as_of', 'kind', 'year']) }}
),

-- Rogers and Castro's (1981) standard schedule: children with their parents, and young adults.
schedule as (
    select
        age,
        0.02 * exp(-0.1 * age)
        + 0.06 * exp(-0.1 * (age - 20) - exp(-0.4 * (age - 20)))
        -- Its constant is thinned out at old ages, where few are left to move.
        + 0.003 / (1 + exp((age - 75) / 5)) as weight
    from {{ integers('age', 0, 110) }}
),

group_shares as (
    select
        first_age, end_age, age,
        weight / (sum(weight::decimal(38, 18)) over (partition by first_age, end_age))::double as share
    from (select distinct age as first_age, coalesce(age + age_width, 111) as end_age from spread)
    inner join schedule on age >= first_age and age < end_age
),

-- Half of those who move at an age have had this year's birthday.
pieces as (
    select
        area, as_of, kind, year, sex,
        greatest(
            if(
                age_width is null,
                year - group_shares.age - birthday_to_come,
                coalesce(cohort, year - group_shares.age - birthday_to_come)
            ),
            year - 110
        ) as cohort,
        value * factor * share / 2 as persons
    from (select * exclude (age), age as first_age, coalesce(age + age_width, 111) as end_age from spread)
    inner join group_shares using (first_age, end_age)
    cross join {{ integers('birthday_to_come', 0, 1) }}
),

by_sex as (
    select pieces.* replace (sexes.sex as sex, persons * sex_share as persons), pieces.sex = sexes.sex as is_own_sex
    from pieces
    inner join (
        values
        ('female', 'female', 1.0), ('male', 'male', 1.0), ('total', 'total', 1.0),
        ('total', 'female', 0.5), ('total', 'male', 0.5)
    ) as sexes (given_sex, sex, sex_share) on pieces.sex = sexes.given_sex
),

years as (
    select area, as_of, kind, year, sex, bool_and(is_own_sex) as is_own_sex, count(*) = count(persons) as is_whole
    from by_sex
    group by all
),

cohorts as (
    select area, as_of, kind, year, sex, cohort, {{ exact_sum('persons') }} as persons
    from by_sex
    group by all
),

every_cohort as (
    select
        area, as_of, kind, year, sex, cohort,
        if(is_whole and not has_absent_rows, coalesce(persons, 0), null) as persons,
        is_own_sex and is_by_age as is_by_age
    from (select *, unnest(range(year - 110, year + 1))::integer as cohort from years)
    inner join (
        select area, kind, year, bool_or(has_absent_rows) as has_absent_rows, bool_and(is_by_age) as is_by_age
        from {{ ref('int_coverage') }}
        group by all
    ) using (area, kind, year)
    left join cohorts using (area, as_of, kind, year, sex, cohort)
)

select
    area, as_of, year, sex, cohort,
    max(persons) filter (kind = 'immigration') as immigration,
    max(persons) filter (kind = 'emigration') as emigration,
    bool_or(is_by_age) filter (kind = 'immigration') as is_immigration_by_age,
    bool_or(is_by_age) filter (kind = 'emigration') as is_emigration_by_age
from every_cohort
group by all
