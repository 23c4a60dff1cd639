-- Grain: one row per area and base year that has a population to start from.
select area, base_year, as_of, is_forecast, is_backtest
from {{ ref('int_base_years') }}
semi join (
    select area, as_of, year as base_year from {{ ref('int_population') }} where age = 0 and sex <> 'total'
) using (area, as_of, base_year)
anti join (
    select area, year as base_year from {{ ref('int_faulty_years') }} where is_no_base
) using (area, base_year)
