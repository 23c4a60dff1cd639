-- Grain: one row per figure, given or summed, of the areas that this build computes.
select *
from {{ ref('stg_figures') }}
where area in (select area from {{ ref('stg_areas') }} where is_wanted and is_pending)
union all by name
select * from {{ ref('int_summed_figures') }}
union all by name
-- Ages that a table lacks become missing cells, lest they pass for empty.
select
    area, kind, year, date, borders, territory, sex,
    unnest(if(end_age = 999, [first_age], range(first_age, end_age)))::integer as age,
    if(end_age = 999, null, 1) as age_width
from {{ ref('int_missing_ages') }}
