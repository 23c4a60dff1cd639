-- Grain: one row.
{{ config(materialized='table') }}

with stored as (
    select * from {{ source('raw', 'settings') }}
)

select
    settings,
    (settings ->> 'absent_rows') = 'zero' as absent_rows_are_zero,
    settings ->> '$.population.old_ages' as old_ages,
    (settings ->> '$.population.sum_parents')::boolean as sum_parents,
    (settings ->> '$.fertility.open_rate_years')::integer as open_rate_years,
    (settings ->> '$.life_table.open_age')::integer as open_age,
    (settings ->> '$.life_table.pool_years')::integer as pool_years,
    (settings ->> '$.working_age.female[0]')::integer as first_working_age_female,
    (settings ->> '$.working_age.female[1]')::integer as last_working_age_female,
    (settings ->> '$.working_age.male[0]')::integer as first_working_age_male,
    (settings ->> '$.working_age.male[1]')::integer as last_working_age_male,
    (settings -> '$.ageing.spans')::integer[] as ageing_spans,
    (settings ->> '$.ageing.pivot_age')::integer as pivot_age,
    (settings ->> '$.forecast.base_year')::integer as base_year,
    (settings ->> '$.forecast.first_year')::integer as first_year,
    (settings ->> '$.forecast.horizon')::integer as horizon,
    (settings -> '$.backtest.origins')::integer[] as backtest_origins
from stored
