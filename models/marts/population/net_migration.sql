-- Grain: one row per area, year, sex and cohort.
with balances as (
    {{ from_all_data(ref('int_cohort_balances')) }}
),

recorded as (
    {{ from_all_data(ref('int_recorded_migration')) }}
        and (is_immigration_by_age or is_emigration_by_age)
)

select
    area, year, sex, cohort, net_migration, territorial_change,
    if(is_immigration_by_age, immigration, null) as immigration,
    if(is_emigration_by_age, emigration, null) as emigration
from balances
full join recorded using (area, year, sex, cohort)
where sex <> 'total'
order by area, year, sex, cohort
