-- Grain: one row per area, year and indicator that is known.
with yearly_indicators as (
    select area, year, try_cast(columns(* exclude (area, year)) as double) from {{ ref('yearly_indicators') }}
),

age_structure as (
    select area, year, try_cast(columns(* exclude (area, year)) as double) from {{ ref('age_structure') }}
    where sex = 'total'
),

reproduction as (
    select area, year, try_cast(columns(* exclude (area, year)) as double) from {{ ref('reproduction') }}
),

labels as (
    select * from {{ ref('bi_indicator_labels') }}
),

areas as (
    select * from {{ ref('bi_area_levels') }}
),

{% for mart in ['yearly_indicators', 'age_structure', 'reproduction'] %}
    long_{{ mart }} as (
        unpivot {{ mart }} on columns(* exclude (area, year)) into name indicator value value
    ),
{% endfor %}

figures as (
    select *, 'yearly_indicators' as mart from long_yearly_indicators
    union all
    select *, 'age_structure' as mart from long_age_structure
    union all
    select *, 'reproduction' as mart from long_reproduction
)

select {{ bi_place_and_time() }}, indicator, label, unit, is_additive, value
from figures
inner join labels using (mart, indicator)
inner join areas using (area)
where {{ is_in_being() }}
