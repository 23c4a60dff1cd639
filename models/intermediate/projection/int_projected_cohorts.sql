-- Grain: one row per area, scenario, year, sex and cohort. The oldest takes in all older ones.
{{ config(materialized='view') }}

select
    area, scenario, year, sex,
    year - age as cohort,
    births,
    cohort_deaths as deaths,
    net_migration
from {{ ref('int_projected_years') }}
where scenario is not null
