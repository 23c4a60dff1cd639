-- Grain: one row per area, series, year and age from 12 to 55.
{{ config(materialized='view') }}

select area, as_of, year, age, lower_exposure + upper_exposure as exposure, mean_population
from {{ ref('int_triangles') }}
where sex = 'female' and age between 12 and 55
