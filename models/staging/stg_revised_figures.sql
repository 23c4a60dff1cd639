-- Grain: one row per figure, standing or replaced, of a year that more than one load has touched.
with figures as (
    select * from {{ source('raw', 'figures') }}
),

files as (
    select * from {{ source('raw', 'files') }}
),

contents as (
    select * from {{ source('raw', 'contents') }}
),

active_files as (
    select load, file from files
    where withdrawn_at is null
),

revised_years as (
    select kind, area, year, min(load) as first_load
    from contents
    semi join active_files using (load, file)
    group by kind, area, year
    having min(load) < max(load) or sum(standing) < sum(figures)
)

-- A figure that gave way to an earlier load only repeated it.
select *
from figures
inner join revised_years using (kind, area, year)
semi join active_files using (load, file)
where coalesce(replaced_by > load, true)
