-- Grain: one row per area, scenario, sex and span whose causes can be told. Step 3 of the second
-- task: the joint effect is shared in proportion to the two net effects.
with groups as (
    select * from {{ ref('int_ageing_net_effects') }}
),

net_effects as (
    select
        {{ span() }},
        {{ fixed_sum('ageing') }} as ageing,
        {{ fixed_sum('net_birth_effect') }} as net_birth_effect,
        {{ fixed_sum('net_other_effect') }} as net_other_effect,

        -- For step 4: the young groups that lost share, and the old ones that gained.
        -sum(gap) filter (weight < 0 and gap < 0) as young_losses,
        sum(gap) filter (weight > 0 and gap > 0) as old_gains,
        sum(weight * gap) filter (weight < 0 and gap < 0) / young_losses
        + sum(weight * gap) filter (weight > 0 and gap > 0) / old_gains as ageing_per_share_moved,
        avg(weight) as mean_weight,
        var_pop(weight) * count(*) as weight_spread
    from groups
    group by {{ span() }}
    having count(groups.net_birth_effect + groups.net_other_effect + deaths + migration) = count(*)
)

select
    *,
    ageing - net_birth_effect - net_other_effect as joint_effect,
    abs(net_birth_effect + net_other_effect) < 1e-9 as effects_cancel,
    if(effects_cancel, 0, net_birth_effect / (net_birth_effect + net_other_effect)) as births_part,
    joint_effect * births_part as joint_to_births,
    joint_effect - joint_to_births as joint_to_others
from net_effects
