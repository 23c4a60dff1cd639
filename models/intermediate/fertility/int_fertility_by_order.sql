-- Grain: one row per area, year and birth order, with its rates by age.
-- Each age's rate is shared among the orders, so that they add up to the published total.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'births_by_age'
),

fertility_rates as (
    select area, year, age, exposure, summed_rate from {{ ref('fertility_rates') }}
),

-- Where more than a fifth have no order, the rest are no guide to them.
years as (
    select
        area, year,
        least(max(birth_order), 5) as last_order,
        sum(value) / sum(value) filter (birth_order is not null) as unknown_factor
    from figures
    group by area, year
    having count(distinct birth_order) >= greatest(last_order, 2) and min(birth_order) = 1
        and sum(value) filter (birth_order is not null) >= greatest(0.8 * sum(value), 1e-9)
        and count(*) filter (value is null and birth_order is not null and age between 15 and 49) = 0
),

cells as (
    select
        area, year,
        least(birth_order, 5) as birth_order,
        case when age < 12 then 12 when age > 55 then 55 else age end as first_age,
        coalesce(least(greatest(age + age_width, 13), 56), 56) as end_age,
        value
    from figures
    semi join years using (area, year)
    where birth_order is not null
),

-- An order's births of unknown age are spread over its own ages.
orders as (
    select
        area, year, birth_order,
        sum(value) as order_births,
        order_births / nullif(sum(value) filter (first_age is not null), 0) as age_factor
    from cells
    group by area, year, birth_order
),

groups as (
    select area, year, birth_order, first_age as age, max(end_age) - first_age as age_width, sum(value) as amount
    from cells
    where first_age is not null
    group by area, year, birth_order, first_age
),

grouped_orders as (
    select distinct area, year, birth_order from groups
    where age_width > 1 and amount > 0
),

schedules as (
    select
        area, year, birth_order,
        list({ 'age': age, 'total': amount, 'width': age_width, 'at_risk': exposure }) as cells
    from grouped_orders
    inner join fertility_rates using (area, year)
    left join groups using (area, year, birth_order, age)
    group by all
),

ungrouped as (
    select area, year, birth_order, unnest(birth_shares(cells), recursive := true) from schedules  -- noqa: AL03
),

listed as (
    select area, year, birth_order, age_width, amount, unnest(range(age, age + age_width))::integer as age
    from groups
),

single_ages as (
    select
        area, year, birth_order, age, summed_rate, order_births,
        coalesce(age_factor * amount * if(age_width > 1 and amount > 0, share, 1), 0) as births
    from orders
    inner join fertility_rates using (area, year)
    left join listed using (area, year, birth_order, age)
    left join ungrouped using (area, year, birth_order, age)
),

-- An age whose births are all of unknown order takes the year's shares.
rates as (
    select
        *,
        summed_rate * coalesce(
            births / nullif(sum(births) over same_age, 0), order_births / sum(order_births) over same_age
        ) as rate
    from single_ages
    window same_age as (partition by area, year, age)
)

select
    area, year, birth_order,
    birth_order = last_order as is_open,
    order_births * unknown_factor as births,
    unknown_factor,
    {{ strict_sum('rate') }} as total_fertility_rate,
    sum((age + 0.5) * rate) / nullif(total_fertility_rate, 0) as mean_age_at_birth,
    list(struct_pack(age, rate)) as rates
from rates
inner join years using (area, year)
group by area, year, birth_order, last_order, order_births, unknown_factor
