-- Grain: one row per area, count, sex and age from 0 to 110, as given, with the unknown shared out.
-- An age within a group has the group's total, and no population of its own yet.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'population'
),

coverage as (
    select * from {{ ref('int_coverage') }}
    where kind = 'population'
),

settings as (
    select absent_rows_are_zero from {{ ref('stg_settings') }}
),

-- A register that changes its borders counts the same day twice, under the old number and the new.
old_territories as (
    select area, year, min(try_cast(territory as integer))::varchar as territory, true as is_old
    from coverage
    where date is null and borders is null
    group by area, year
    having count(distinct territory) > 1
),

cells as (
    select
        area, year,
        coalesce({{ part_of_year('date') }}, 0) as year_fraction,
        borders is not null or is_old is not null as in_old_borders,
        sex,
        {{ age_group_to_110() }},
        max(territory) as territory,
        {{ strict_sum('value') }} as value,
        sum(value) filter (marital_status = 'never_married') as never_married,
        sum(value) filter (marital_status <> 'unknown') as of_known_status,
        bool_or(marital_status not in ('never_married', 'unknown')) as has_other_status
    from figures
    left join old_territories using (area, year, territory)
    semi join coverage on {{ is_given_by_age('figures', 'coverage') }}
    group by all
),

spread as (
    {{ spread_unknown('cells', ['area', 'year', 'year_fraction', 'in_old_borders']) }}
),

counts as (
    select
        area, year, year_fraction, in_old_borders, sex,
        max(territory) as territory,
        min(age) as first_age,
        least(max(coalesce(age + age_width, 111)), 100) as end_age,
        bool_or(has_other_status) as has_other_status
    from spread
    group by all
),

listed as (
    select
        area, year, year_fraction, in_old_borders, sex, age_width, value, factor, never_married, of_known_status,
        age as group_age,
        {{ is_group() }} as is_group,
        unnest(range(age, coalesce(age + age_width, 111)))::integer as age
    from spread
),

ages as (
    {{ integers('age', 0, 110) }}
)

select
    area, year, year_fraction, in_old_borders, territory, sex, age, group_age, age_width,
    value * factor as group_population,
    case
        when is_group then if(group_population = 0, 0, null)
        when group_age is not null then group_population
        -- A staff has no children, and a town's table may stop at its oldest inhabitant.
        when age < first_age or age >= end_age or absent_rows_are_zero then 0
    end as population,
    case
        when value = 0 and never_married = 0 then 0
        when has_other_status then never_married / nullif(of_known_status, 0)
        -- With no other status listed, the unknown are what a total held beyond the never-married.
        else never_married / nullif(value, 0)
    end as never_married_share,
    case
        when is_group then 'ungrouped'
        when group_age is null then 'not_listed'
        when factor <> 1 then 'unknown_spread'
        else 'given'
    end as method
from counts
cross join settings
cross join ages
left join listed using (area, year, year_fraction, in_old_borders, sex, age)
