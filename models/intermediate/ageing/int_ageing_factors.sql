-- Grain: one row per area, scenario, sex and span.
with groups as (
    select * from {{ ref('int_ageing_by_age') }}
)

select
    {{ span() }},
    any_value(start_mean_age) as start_mean_age,
    any_value(end_mean_age) as end_mean_age,
    sum(columns('^(ageing|from_.*|net_.*_effect)$')),  -- noqa: AL03
    bool_and(is_stable) as is_stable,
    any_value(start_mean_age) + sum(from_held_rates) as held_mean_age,
    sum(joint_part) as joint_effect,
    bool_and(is_change_stable) as is_change_stable
from groups
group by {{ span() }}
