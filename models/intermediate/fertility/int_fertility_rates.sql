-- Grain: one row per area, year and age from 12 to 55.
with groups as (
    select * from {{ ref('int_fertility_groups') }}
),

ungrouped as (
    select * from {{ ref('int_ungrouped_births') }}
),

women as (
    select area, year, age, lower_exposure + upper_exposure as exposure
    from {{ ref('int_triangles') }}
    where sex = 'female' and age between 12 and 55
),

total_births as (
    select area, year, births as total_births from {{ ref('int_births_by_sex') }}
    where sex = 'total'
),

settings as (
    select absent_rows_are_zero from {{ ref('stg_settings') }}
),

years as (
    select area, year, is_count, min(age) as first_age, max(age + age_width) as end_age
    from groups
    group by all
),

listed as (
    select area, year, age_width, amount, unnest(range(age, age + age_width))::integer as age
    from groups
),

ages as (
    {{ integers('age', 12, 55) }}
),

amounts as (
    select
        area, year, age, is_count, exposure,
        case
            when age_width > 1 and listed.amount > 0 then listed.amount * share
            when age_width is not null then listed.amount
            when absent_rows_are_zero then 0
            -- A table that covers the main childbearing ages leaves out only the empty ones.
            when age < first_age and first_age <= 20 or age >= end_age and end_age >= 40 then 0
        end as amount,
        case
            when age_width > 1 then 'ungrouped'
            when age_width is null then 'not_listed'
            when is_count then 'given'
            else 'given_rate'
        end as method
    from years
    cross join settings
    cross join ages
    left join listed using (area, year, age)
    left join ungrouped using (area, year, age)
    left join women using (area, year, age)
),

observed as (
    select
        area, year, age, exposure, method,
        if(is_count, amount, amount * exposure) as births,
        if(is_count, amount / nullif(exposure, 0), amount) as fertility_rate,
        -- An age without women or births adds nothing to a total. Nor does a gap below 15 or from
        -- 50, where offices often publish nothing; data_notes says so.
        case
            when fertility_rate is not null then fertility_rate
            when exposure = 0 and amount = 0 then 0
            when age not between 15 and 49 and (coalesce(amount, 0) = 0 or exposure = 0) then 0
        end as summed_rate
    from amounts
),

-- A year with total births alone takes the rates of the nearest year within ten, scaled to that total.
whole_years as (
    select area, year as pattern_year
    from observed
    group by area, year
    having count(summed_rate) = count(*) and sum(summed_rate) > 0
),

nearest_years as (
    select area, year, total_births, pattern_year
    from total_births
    anti join years using (area, year)
    inner join whole_years using (area)
    where abs(year - pattern_year) <= 10
    qualify row_number() over (partition by area, year order by abs(year - pattern_year), pattern_year) = 1
),

pattern_rates as (
    select area, year as pattern_year, age, summed_rate as pattern from observed
),

patterns as (
    select area, year, age, exposure, total_births, pattern
    from nearest_years
    inner join women using (area, year)
    inner join pattern_rates using (area, pattern_year, age)
),

scales as (
    select area, year, any_value(total_births) / {{ exact_sum('pattern * exposure') }} as scale
    from patterns
    group by area, year
    having count(exposure) = count(*) and sum(pattern * exposure) > 0
)

select * from observed
union all by name
select
    area, year, age, exposure,
    'scaled' as method,
    pattern * scale as fertility_rate,
    fertility_rate as summed_rate,
    fertility_rate * exposure as births
from patterns
inner join scales using (area, year)
