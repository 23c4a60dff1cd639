-- Grain: one row per area, scenario, sex, span and group. Steps 1 and 2 of the second task.
{{ config(materialized='replaced_view') }}

with shares as (
    select * from {{ ref('int_ageing_shares') }}
)

select
    *,
    weight * (end_share - start_share) as ageing,

    -- Step 1. Of the change in a newborn group's share, the part that fewer or more births explain.
    case
        when not is_born_in_span or (births = 0 and coalesce(held_births, 0) = 0) then 0
        when abs(end_population - held_population) < 0.01 then 1
        else (births - held_births) / (end_population - held_population)
    end as birth_ratio,
    if(birth_ratio = 0, 0, weight * birth_ratio * (end_share - held_share)) as net_birth_effect,

    -- Step 2. What deaths and migration did, with births held.
    rescaled_share - start_share as gap,
    weight * gap as net_other_effect
from shares
