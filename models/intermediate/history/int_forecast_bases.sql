-- Grain: one row per area and base year that has a sound population to start from.
with series as (
    select * from {{ ref('int_series') }}
),

populations as (
    select area, year as base_year from {{ ref('int_population') }}
    where age = 0 and sex <> 'total'
),

errors as (
    select * from {{ ref('int_figure_errors') }}
),

quality_notes as (
    select * from {{ ref('int_quality_notes') }}
    where severity = 'error'
),

accepted as (
    select * from {{ ref('stg_accepted_notes') }}
),

impossible_starts as (
    select area as loaded_area, year + 1 as base_year
    from quality_notes
    anti join accepted on quality_notes.code = accepted.code and {{ accepts('quality_notes') }}
)

select loaded_area as area, base_year, series.area as series, is_forecast, is_backtest
from series
semi join populations using (area, base_year)
anti join impossible_starts using (loaded_area, base_year)
anti join errors on loaded_area = errors.area and base_year between first_unsound_base and last_unsound_base
