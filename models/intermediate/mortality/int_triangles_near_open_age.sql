-- Grain: as int_death_triangles, from 25 years below the open age, in the years that have one.
{{ config(materialized='view') }}

with triangles as (
    select * from {{ ref('int_death_triangles') }}
),

open_ages as (
    select area, as_of, year, sex, min(age) as open_age from triangles where is_open group by all
),

-- Below 90 the composite link model measures better, but a register in the Human Mortality
-- Database's input format, which numbers its territory, is treated as the protocol says.
lowest_ages as (
    select area, if(count(territory) > 0, 70, 90) as lowest_age from {{ ref('int_coverage') }} group by area
)

select triangles.*, method = 'ungrouped' as is_ungrouped
from triangles
inner join open_ages using (area, as_of, year, sex)
inner join lowest_ages using (area)
where open_age >= lowest_age and age >= open_age - 25
