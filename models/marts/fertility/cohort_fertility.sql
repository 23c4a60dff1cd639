-- Grain: one row per area and cohort whose childbearing is seen from age 15 at the latest.
-- The women aged x in year t stand for cohort t - x, along the diagonal of the Lexis squares.
with rates as (
    select area, year - age as cohort, age, summed_rate
    from {{ ref('fertility_rates') }}
    where age < 50 and summed_rate is not null
),

-- What follows a gap cannot be added to what came before it.
unbroken as (
    select *
    from rates
    qualify age < 15
        or count(*) filter (age >= 15) over (partition by area, cohort order by age) = age - 14
)

select
    area, cohort,
    sum(summed_rate) as completed_fertility,
    max(age) = 49 as is_complete,
    max(age) as last_age
from unbroken
group by area, cohort
having last_age >= 15
order by area, cohort
