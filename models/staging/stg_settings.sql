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
    coalesce((settings ->> '$.excess.baseline_years')::integer[], [2016, 2017, 2018, 2019]) as mean_baseline_years,
    coalesce((settings ->> '$.excess.baseline_years')::integer[], [2015] || mean_baseline_years) as baseline_years,
    flatten([
        [
            {
                'standard': own['key'],
                'first_age': split_part(ages['key'], '-', 1)::integer,
                'last_age': split_part(ages['key'], '-', 2)::integer,
                'weight': ages['value']
            }
            for ages in map_entries(own['value'])
        ]
        for own in map_entries((settings -> 'standard_populations')::map (varchar, map (varchar, double)))
    ]) as own_standards,
    (settings ->> '$.forecast.base_year')::integer as base_year,
    (settings ->> '$.forecast.first_year')::integer as first_year,
    (settings ->> '$.forecast.horizon')::integer as horizon,
    (settings -> '$.backtest.origins')::integer[] as backtest_origins
from stored
