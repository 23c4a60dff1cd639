-- Grain: one row per area, year, sex and age from 0 to 110, with both Lexis triangles.
-- Deaths given by triangle come through as they are: the two repairs have no rows for them.
with given_deaths as (
    select * from {{ ref('int_given_deaths') }}
),

split as (
    select * from {{ ref('int_split_deaths') }}
),

curve as (
    select * from {{ ref('int_open_age_deaths') }}
),

counts as (
    select * from {{ ref('int_counts') }}
),

series as (
    select * from {{ ref('int_series') }}
),

settings as (
    select absent_rows_are_zero from {{ ref('stg_settings') }}
),

split_years as (
    select distinct area, year, sex from split
),

given_triangles as (
    select area, year, sex, age, has_unknown, {{ in_its_triangle('shape', 'age', 'deaths') }}
    from given_deaths
    anti join split_years using (area, year, sex)
),

given_ages as (
    select
        area, year, sex, age,
        bool_or(has_lower) as has_lower,
        bool_or(has_upper) as has_upper,
        {{ strict_sum('lower_deaths') }} as lower_deaths,
        {{ strict_sum('upper_deaths') }} as upper_deaths,
        if(bool_or(has_unknown), 'unknown_spread', 'given') as method
    from given_triangles
    group by area, year, sex, age
),

all_triangles as (
    select * from given_ages
    union all by name
    select * from split
),

triangles as (
    {{ for_each_series('all_triangles', 'series') }}
),

listed as (
    select
        area, year, sex, age, has_lower, has_upper,
        triangles.lower_deaths + if(is_open, coalesce(curve.lower_deaths, open_lower_deaths), 0) as lower_deaths,
        triangles.upper_deaths + if(is_open, coalesce(curve.upper_deaths, open_upper_deaths), 0) as upper_deaths,
        if(curve.age is null, method, 'open_age_curve') as method
    from triangles
    left join curve using (area, year, sex, age)
),

years as (
    select area, year, sex, min(age) as first_age, max(age) as last_age
    from listed
    group by all
),

counted_ages as (
    select area, year, year_fraction, sex, min(age) as youngest, max(age) as oldest
    from counts
    where population > 0
    group by all
),

ever_inhabited as (
    select area, sex, min(youngest) as ever_youngest, max(oldest) as ever_oldest
    from counted_ages
    group by all
),

year_ends as (
    {{ integers('is_end', 0, 1) }}
),

-- A year with a count at both ends goes by those, as a town's oldest age changes from year to year.
inhabited_in_year as (
    select area, year - is_end as year, sex, min(youngest) as youngest, max(oldest) as oldest
    from counted_ages
    cross join year_ends
    where year_fraction = 0
    group by all
    having count(*) = 2
),

ages as (
    {{ integers('age', 0, 110) }}
),

every_age as (
    select
        area, year, sex, age,
        -- An age without a row had no deaths only where hardly anyone could have died.
        case
            when age >= 100 or absent_rows_are_zero then 0
            when age < first_age and age < coalesce(youngest, ever_youngest) then 0
            when age > last_age and last_age >= coalesce(oldest, ever_oldest) then 0
        end as if_absent,
        if(has_lower, lower_deaths, if_absent) as lower_deaths,
        if(has_upper, upper_deaths, if_absent) as upper_deaths,
        coalesce(method, 'not_listed') as method
    from years
    left join ever_inhabited using (area, sex)
    left join inhabited_in_year using (area, year, sex)
    cross join settings
    cross join ages
    left join listed using (area, year, sex, age)
)

select
    * exclude (if_absent),
    year - age as cohort,
    -- The same cohort's deaths earlier in the year, before its birthday.
    lag(upper_deaths, 1, 0) over (partition by area, year, sex order by age) as upper_deaths_below,
    lower_deaths + upper_deaths_below as cohort_deaths
from every_age
