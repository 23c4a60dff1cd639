-- Grain: one row per area and year in which the growth of its siblings breaks from their past.
-- A census corrects each part by an amount of its own, and mostly downwards. Only earlier years are
-- the yardstick, so that a backtest sees nothing later.
with areas as (
    select area, parent from {{ ref('stg_areas') }}
    where is_part
),

populations as (
    select area, year, sum(total * standing / figures) as persons
    from {{ source('raw', 'current_contents') }}
    where kind = 'population'
    group by area, year
),

growth as (
    select parent, this_year.area, this_year.year, next_year.persons / this_year.persons - 1 as rate
    from populations as this_year
    inner join populations as next_year on this_year.area = next_year.area and this_year.year + 1 = next_year.year
    inner join areas on this_year.area = areas.area
    where this_year.persons > 0
),

steps as (
    select
        parent, area, year,
        rate - median(rate) over (
            partition by area order by year range between 5 preceding and 1 preceding
        ) as step
    from growth
),

families as (
    select parent, year, median(step) as common_step, mad(step) as scatter
    from steps
    group by parent, year
    having count(step) >= 4
),

shared as (
    select parent, year
    from families
    window earlier as (partition by parent order by year range between 5 preceding and 1 preceding)
    qualify count(*) over earlier >= 2 and (
            scatter > greatest(0.002, 3 * median(scatter) over earlier)
            or common_step < -greatest(0.005, 4 * median(abs(common_step)) over earlier)
        )
)

select area, year
from steps
semi join shared using (parent, year)
