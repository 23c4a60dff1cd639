-- Grain: one row per area with figures.
with coverage as (
    select * from {{ ref('int_coverage') }}
),

settings as (
    select old_ages as chosen_old_ages from {{ ref('stg_settings') }}
),

-- Only the Human Mortality Database's input format numbers an area's territory.
formats as (
    select
        area,
        count(territory) > 0 as is_hmd_register,
        count(territory) filter (kind = 'population') > 0 as has_hmd_counts
    from coverage
    group by area
)

select
    area,
    is_hmd_register,
    -- An office expects its own published counts back, so by default they stand.
    case
        when chosen_old_ages = 'rebuilt' then 'rebuilt'
        when chosen_old_ages = 'auto' and has_hmd_counts then 'rebuilt_if_grouped'
        else 'given'
    end as old_ages,
    -- Below 90 the composite link model measures better than the protocol's curve.
    if(is_hmd_register, 70, 90) as open_age_curve_from
from formats
cross join settings
order by area
