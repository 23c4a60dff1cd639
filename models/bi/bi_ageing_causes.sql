-- Grain: one row per area, span and cause.
with ageing_factors as (
    select * from {{ ref('ageing_factors') }}
),

areas as (
    select * from {{ ref('bi_area_levels') }}
),

causes as (
    select
        area, start_year, end_year as year,
        unnest(['Earlier rates alone', 'Change in fertility', 'Change in mortality', 'Change in migration']) as cause,
        unnest([from_held_rates, from_fertility_change, from_mortality_change, from_migration_change]) as years_added
    from ageing_factors
    where sex = 'total' and from_held_rates + from_fertility_change + from_mortality_change is not null
)

select {{ bi_place_and_time() }}, start_year, start_year || '-' || year as span, cause, years_added
from causes
inner join areas using (area)
