-- Grain: one row per area, year and birth order.
with orders as (
    select * from {{ ref('int_fertility_by_order') }}
),

last_year as (
    select area, year + 1 as year, birth_order, is_open, mean_age_at_birth as earlier_age from orders
),

next_year as (
    select area, year - 1 as year, birth_order, is_open, mean_age_at_birth as later_age from orders
),

paces as (
    select orders.*, (later_age - earlier_age) / 2 as postponement
    from orders
    left join last_year using (area, year, birth_order, is_open)
    left join next_year using (area, year, birth_order, is_open)
)

select
    area, year, birth_order, births, total_fertility_rate, mean_age_at_birth,
    -- Bongaarts and Feeney's formula has no meaning once the mean age rises as fast as time passes.
    case
        when total_fertility_rate = 0 then 0
        when postponement < 1 then total_fertility_rate / (1 - postponement)
    end as tempo_adjusted_fertility,
    is_open
from paces
order by area, year, birth_order
