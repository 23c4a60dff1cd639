-- Grain: one row per figure that is neither withdrawn nor replaced.
with figures as not materialized (
    select * from {{ source('raw', 'figures') }}
    where replaced_by is null
),

current_contents as (
    select * from {{ source('raw', 'current_contents') }}
),

-- Where a table has the total of a mother's age but none of its orders, no births are missing.
totals_without_orders as (
    select load, file, area, year, sex, age
    from figures
    where kind = 'births_by_age'
    group by all
    having count(birth_order) > 0 and count(value) > 0 and count(value) filter (birth_order is not null) = 0
),

kept as (
    select * from figures
    where birth_order is null
    union all
    select * from figures
    anti join totals_without_orders using (load, file, area, year, sex, age)
    where birth_order is not null
)

select kept.* exclude (load, file, name, parent, first_year, last_year, successor, replaced_by)
from kept
semi join current_contents using (load, file, kind, area, year)
