-- Grain: one row per area, sex, span and five-year group.
with groups as (
    select * from {{ ref('int_ageing_by_age') }}
)

select
    * exclude (
        scenario, start_mean_age, end_mean_age, is_stable, is_change_stable,
        net_birth_effect, net_other_effect, joint_part
    )
from groups
where scenario = ''
order by area, sex, start_year, end_year, age
