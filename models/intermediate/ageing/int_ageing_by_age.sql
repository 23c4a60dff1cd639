-- Grain: one row per area, scenario, sex, span and group: its part in the ageing and in each cause.
{{ config(materialized='replaced_view') }}

with groups as (
    select * from {{ ref('int_ageing_net_effects') }}
),

spans as (
    select * exclude (ageing, net_other_effect) rename (net_birth_effect as span_birth_effect)
    from {{ ref('int_ageing_joint_effects') }}
),

-- Step 4. Equal shares leave the young groups that lost and join the old ones that gained, just
-- enough to add the joint effect's part.
enlarged_gaps as (
    select
        *,
        gap + case
            -- Nothing to enlarge on one side: the part is laid evenly along the ages instead.
            when ageing_per_share_moved is null then joint_to_others * (weight - mean_weight) / weight_spread
            when weight < 0 and gap < 0 then joint_to_others / ageing_per_share_moved * gap / young_losses
            when weight > 0 and gap > 0 then joint_to_others / ageing_per_share_moved * gap / old_gains
            else 0
        end as enlarged_gap
    from groups
    left join spans using ({{ span() }})
),

-- Step 5. Each gap is split as the cohort's own change over the span is.
split_gaps as (
    select
        *,
        abs(migration - deaths) < 0.01 as is_unchanged,
        if(is_unchanged, 0.5, -deaths / (migration - deaths)) as deaths_part,

        -- The paper shares a group's part of from_changed_rates as its real less held persons arose.
        weight * (end_share - held_share) as from_changed_rates,
        case
            when abs(end_population - held_population) >= 0.01 then deaths_spared / (end_population - held_population)
            else (1 - birth_ratio) / 2
        end as deaths_ratio
    from enlarged_gaps
)

select
    {{ span() }}, age, start_mean_age, end_mean_age, ageing,

    -- The first task.
    weight * (held_share - start_share) as from_held_rates,
    from_changed_rates,

    -- The second task.
    net_birth_effect * (1 + coalesce(joint_to_births / nullif(span_birth_effect, 0), 0 * joint_effect)) as from_births,
    weight * enlarged_gap * deaths_part as from_deaths,
    weight * enlarged_gap * (1 - deaths_part) as from_migration,

    -- The split that always holds.
    weight * share_from_fertility as from_fertility_change,
    weight * share_from_mortality as from_mortality_change,
    weight * share_from_migration as from_migration_change,

    if(
        joint_effect is null, null,
        greatest(abs(birth_ratio), abs(births_part), abs(1 - births_part), abs(deaths_part), abs(1 - deaths_part)) <= 2
        and not (is_unchanged and abs(enlarged_gap) > 1e-12)
        and not (ageing_per_share_moved is null and abs(joint_to_others) > 1e-9)
    ) as is_stable,

    -- The steps between, which the paper prints too.
    held_population,
    net_birth_effect,
    net_other_effect,
    ageing - net_birth_effect - net_other_effect as joint_part,
    from_changed_rates * birth_ratio as from_changed_births,
    from_changed_rates * deaths_ratio as from_changed_deaths,
    from_changed_rates * (1 - birth_ratio - deaths_ratio) as from_changed_migration,
    greatest(abs(from_changed_births), abs(from_changed_deaths), abs(from_changed_migration))
    <= greatest(2 * abs(from_changed_rates), 0.1)
    and (abs(end_population - held_population) >= 0.01 or abs(from_changed_deaths) < 1e-6) as is_change_stable
from split_gaps
