-- Grain: one row per area, series, year, sex and age from 0 to 110, with both Lexis triangles.
with triangles as (
    select * from {{ ref('int_death_triangles') }}
),

years as (
    select area, as_of, year, sex, min(age) as first_age, max(age) as last_age
    from triangles
    group by all
),

inhabited_ages as (
    select area, as_of, sex, min(age) as youngest, max(age) as oldest
    from {{ ref('int_counts') }}
    where population > 0
    group by all
),

every_age as (
    select
        area, as_of, year, sex, age,
        -- An age without a row had no deaths only where hardly anyone could have died.
        case
            when age >= 100 or absent_rows_are_zero then 0
            when age < first_age and age < youngest then 0
            when age > last_age and last_age >= oldest then 0
        end as if_absent,
        if(
            has_lower, triangles.lower_deaths + coalesce(curve.lower_deaths, open_lower_deaths), if_absent
        ) as lower_deaths,
        if(
            has_upper, triangles.upper_deaths + coalesce(curve.upper_deaths, open_upper_deaths), if_absent
        ) as upper_deaths,
        case
            when curve.age is not null then 'open_age_curve'
            else coalesce(method, 'not_listed')
        end as method
    from years
    cross join (select absent_rows_are_zero from {{ ref('stg_settings') }})
    cross join {{ integers('age', 0, 110) }}
    left join inhabited_ages using (area, as_of, sex)
    left join triangles using (area, as_of, year, sex, age)
    left join {{ ref('int_open_age_deaths') }} as curve using (area, as_of, year, sex, age)
)

select
    * exclude (if_absent),
    -- The same cohort's deaths earlier in the year, before its birthday.
    lag(upper_deaths, 1, 0) over (partition by area, as_of, year, sex order by age) as upper_deaths_below
from every_age
