-- Grain: one row per area, scenario, year and age of the mother.
{{ config(materialized='view') }}

select area, scenario, year, age, births_by_mother as births
from {{ ref('int_projected_years') }}
where sex = 'female' and age between 12 and 55
