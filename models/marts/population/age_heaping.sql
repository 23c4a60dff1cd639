-- Grain: one row per area, year with a count by age, and sex.
with given_counts as (
    select * from {{ ref('int_given_counts') }}
    where not in_old_borders and age < 90
),

censuses as (
    select area, year, coalesce({{ part_of_year('date') }}, 0) as year_fraction, true as is_census
    from {{ ref('int_coverage') }}
    where kind = 'population' and is_census
    group by all
),

settings as (
    select absent_rows_are_zero from {{ ref('stg_settings') }}
),

-- Of a year's counts, the census is the one in which people state their age.
counts as (
    select area, year, year_fraction
    from given_counts
    left join censuses using (area, year, year_fraction)
    group by area, year, year_fraction, is_census
    qualify row_number() over (partition by area, year order by is_census is null, year_fraction) = 1
),

by_sex as (
    select
        area, year, sex, age,
        if(method <> 'not_listed' and method <> 'ungrouped' or absent_rows_are_zero, population, null) as persons,
        -- A group that lies within five years counts at its first age.
        case
            when group_age // 5 = (group_age + age_width - 1) // 5 then if(age = group_age, group_population, 0)
            else persons
        end as in_five_years
    from given_counts
    semi join counts using (area, year, year_fraction)
    cross join settings
),

ages as (
    select * from by_sex
    union all
    {{ sum_of_sexes('by_sex', ['persons', 'in_five_years']) }}
),

whipple as (
    select
        area, year, sex,
        500 * sum(persons) filter (age % 5 = 0) / nullif({{ strict_sum('persons') }}, 0) as whipple
    from ages
    where age between 23 and 62
    group by area, year, sex
),

digits as (
    select
        area, year, sex,
        {{ strict_sum('least(age - 9, 10, 89 - age) * persons') }} as blended,
        100 * blended / nullif(sum(blended) over (partition by area, year, sex), 0) as percent
    from ages
    where age between 10 and 88
    group by area, year, sex, age % 10
),

myers as (
    select area, year, sex, {{ strict_sum('abs(percent - 10)') }} / 2 as myers
    from digits
    group by area, year, sex
),

groups as (
    select area, year, sex, age // 5 * 5 as first_age, {{ strict_sum('in_five_years') }} as persons
    from ages
    where age < 75
    group by all
),

neighbours as (
    select
        *,
        200 * persons / nullif(lag(persons) over by_age + lead(persons) over by_age, 0) as age_ratio,
        100 * max(persons) filter (sex = 'male') over sexes
        / nullif(max(persons) filter (sex = 'female') over sexes, 0) as sex_ratio
    from groups
    window by_age as (partition by area, year, sex order by first_age), sexes as (partition by area, year, first_age)
),

steps as (
    select *, sex_ratio - lag(sex_ratio) over (partition by area, year, sex order by first_age) as sex_ratio_step
    from neighbours
),

scores as (
    select
        area, year, sex,
        if(count(age_ratio) = 13, avg(abs(age_ratio - 100)), null) as age_ratio_score,
        if(sex = 'total', {{ strict_sum('abs(sex_ratio_step)') }} / 14, null) as sex_ratio_score
    from steps
    where first_age between 5 and 70
    group by area, year, sex
)

select
    area, year, sex, whipple, myers, age_ratio_score, sex_ratio_score,
    3 * sex_ratio_score + sum(age_ratio_score) filter (sex <> 'total') over (partition by area, year)
        as age_sex_accuracy
from whipple
inner join myers using (area, year, sex)
inner join scores using (area, year, sex)
order by area, year, sex
