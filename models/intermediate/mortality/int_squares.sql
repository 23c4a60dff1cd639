-- Grain: one row per area, series, year with deaths, sex and age, with the deaths and exposure of
-- the year itself and of the years that its life table pools.
{{ config(materialized='view') }}

with squares as (
    select
        area, as_of, year, sex, age,
        lower_deaths + upper_deaths as deaths,
        lower_exposure + upper_exposure as exposure
    from {{ ref('int_triangles') }}
    where has_deaths
),

-- A pool ends in the table's year, so that no table waits for, or sees, a later one.
earlier_years as (
    select
        area, as_of, year + years_back as year, sex, age,
        count(*)::integer as earlier_years,
        {{ exact_sum('deaths') }} as earlier_deaths,
        {{ exact_sum('exposure') }} as earlier_exposure
    from squares
    cross join {{ integers('years_back', 1, setting('pool_years - 1')) }}
    where deaths + exposure is not null
    group by all
)

select
    squares.*,
    deaths + coalesce(earlier_deaths, 0) as pooled_deaths,
    exposure + coalesce(earlier_exposure, 0) as pooled_exposure,
    1 + coalesce(earlier_years, 0) as pooled_years
from squares
left join earlier_years using (area, as_of, year, sex, age)
