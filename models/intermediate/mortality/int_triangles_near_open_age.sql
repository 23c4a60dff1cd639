-- Grain: as int_death_triangles, from 25 years below the lowest open age of an area that has one.
{{ config(materialized='view') }}

with triangles as (
    select * from {{ ref('int_death_triangles') }}
),

open_ages as (
    select area, as_of, min(age) as open_age from triangles where is_open group by all
)

select triangles.*, method = 'ungrouped' as is_ungrouped
from triangles
inner join open_ages using (area, as_of)
where age >= open_age - 25
