-- Grain: one row per area, year, sex and cohort.
with balances as (
    select * from {{ ref('int_cohort_balances') }}
),

recorded as (
    select * from {{ ref('int_recorded_migration') }}
    where is_immigration_by_age or is_emigration_by_age
),

areas as (
    select * from {{ ref('areas') }}
)

select
    area, year, sex, cohort, net_migration, territorial_change,
    if(is_immigration_by_age, immigration, null) as immigration,
    if(is_emigration_by_age, emigration, null) as emigration
from balances
full join recorded using (area, year, sex, cohort)
semi join areas using (area)
where sex <> 'total'
order by area, year, sex, cohort
