-- Grain: one row per area, year and sex, and for both.
with yearly_births as (
    select * from {{ ref('int_births') }}
),

series as (
    select * from {{ ref('int_series') }}
),

by_sex as (
    select area, year, sex, births
    from yearly_births
    unpivot (births for sex in (female, male, total))
)

{{ for_each_series('by_sex', 'series') }}
