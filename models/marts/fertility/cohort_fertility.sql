-- Grain: one row per area and cohort whose childbearing is seen from age 15 at the latest.
with fertility_rates as (
    select * from {{ ref('fertility_rates') }}
    where age < 50 and summed_rate is not null
),

first_births as (
    select area, year, unnest(rates, recursive := true) from {{ ref('int_fertility_by_order') }}  -- noqa: AL03
    where birth_order = 1
),

diagonals as (
    {{ integers('years_later', 0, 1) }}
),

-- Those born in a year are aged x in two calendar years, and take the mean of the two rates.
rates as (
    select
        area, year - age - years_later as cohort, age,
        sum(summed_rate) / 2 as cohort_rate,
        {{ strict_sum('rate') }} / 2 as first_birth_rate
    from fertility_rates
    left join first_births using (area, year, age)
    cross join diagonals
    group by all
    having count(*) = 2 or age < 15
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
    sum(cohort_rate) as completed_fertility,
    max(age) = 49 as is_complete,
    max(age) as last_age,
    -- Migration can take the sum of the first births past 1, which leaves the share unknown.
    if(
        count(first_birth_rate) filter (age >= 15) = last_age - 14 and sum(first_birth_rate) <= 1,
        1 - sum(first_birth_rate), null
    ) as childlessness
from unbroken
group by area, cohort
having last_age >= 15
order by area, cohort
