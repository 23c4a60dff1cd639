-- Grain: one row per area, series, year, sex and age from 0 to 110, with both Lexis triangles.
with triangles as (
    select * from {{ ref('int_death_triangles') }}
),

years as (
    select area, as_of, year, sex, min(age) as first_age, max(age) as last_age
    from triangles
    group by all
),

counted_ages as (
    select area, as_of, year, year_fraction, sex, min(age) as youngest, max(age) as oldest
    from {{ ref('int_counts') }}
    where population > 0
    group by all
),

ever_inhabited as (
    select area, as_of, sex, min(youngest) as ever_youngest, max(oldest) as ever_oldest
    from counted_ages
    group by all
),

-- A year with a count at both ends goes by those, as a town's oldest age changes from year to year.
inhabited_in_year as (
    select area, as_of, year - is_end as year, sex, min(youngest) as youngest, max(oldest) as oldest
    from counted_ages
    cross join {{ integers('is_end', 0, 1) }}
    where year_fraction = 0
    group by all
    having count(*) = 2
),

every_age as (
    select
        area, as_of, year, sex, age,
        -- An age without a row had no deaths only where hardly anyone could have died.
        case
            when age >= 100 or absent_rows_are_zero then 0
            when age < first_age and age < coalesce(youngest, ever_youngest) then 0
            when age > last_age and last_age >= coalesce(oldest, ever_oldest) then 0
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
    left join ever_inhabited using (area, as_of, sex)
    left join inhabited_in_year using (area, as_of, year, sex)
    left join triangles using (area, as_of, year, sex, age)
    left join {{ ref('int_open_age_deaths') }} as curve using (area, as_of, year, sex, age)
)

select
    * exclude (if_absent),
    -- The same cohort's deaths earlier in the year, before its birthday.
    lag(upper_deaths, 1, 0) over (partition by area, as_of, year, sex order by age) as upper_deaths_below
from every_age
