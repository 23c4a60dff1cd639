-- Grain: one row per area, kind and year whose figures are in another unit than the rest of the series.
with totals as (
    select * from {{ ref('int_table_totals') }} where total > 0
),

steps as (
    select
        area, kind, sex, year, date, total,
        lag(total) over in_time as previous_total,
        abs(log10(total / previous_total)) as digits,
        greatest(total, previous_total) as larger,
        case
            -- A new town may grow tenfold between censuses, and deaths may in a war.
            when kind = 'population' and year - lag(year) over in_time <= 1 and larger >= 2000 then digits >= 0.9
            when kind in ('population', 'births', 'births_by_age', 'deaths') and larger >= 2000
                and year - lag(year) over in_time <= 1 then digits >= 1.8
            when kind = 'fertility_rates' then digits >= 1.8
            else digits >= 2.7
        end as is_jump
    from totals
    window in_time as (partition by area, kind, sex order by year, date nulls first)
),

units as (
    select
        area, kind, sex, year,
        sum(if(is_jump, round(log10(total / previous_total)), 0)) over (
            partition by area, kind, sex order by year, date nulls first
        ) as power
    from steps
),

-- The unit of most years is taken for the right one, and on a tie the earlier.
usual_units as (
    select area, kind, sex, power as usual_power
    from units
    group by area, kind, sex, power
    qualify row_number() over (partition by area, kind, sex order by count(*) desc, min(year)) = 1
)

select area, kind, year, arg_max(10 ** (power - usual_power), sex = 'all') as factor
from units
inner join usual_units using (area, kind, sex)
where power <> usual_power
group by area, kind, year
