-- Grain: one row per area, year, period and its number: the deaths of both sexes in whole periods.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where (kind = 'deaths_by_week' and week is not null) or (kind = 'deaths_by_month' and month is not null)
),

yearly_totals as (
    select * from {{ ref('int_yearly_totals') }}
),

-- An empty cell for unknown age or sex leaves no gap.
given as (
    select
        area, year,
        if(kind = 'deaths_by_week', 'week', 'month') as period,
        coalesce(week, month) as number,
        {{ strict_sum('value', exact_sum) }} as deaths
    from figures
    where value is not null or (age is not null and sex is distinct from 'unknown')
    group by all
    having bool_or(coalesce(sex, 'total') = 'total') or count(distinct sex) filter (sex <> 'unknown') = 2
),

-- The fourth of January is always in the first week.
days as (
    select
        area,
        deaths / 7 as deaths,
        date_trunc('week', make_date(year, 1, 4))::date + 7 * (number - 1) + unnest(range(7))::integer as date
    from given
    where period = 'week' and number <= week(make_date(year, 12, 28))
),

months_of_weeks as (
    select area, year(date)::integer as year, 'month' as period, month(date)::integer as number, sum(deaths) as deaths
    from days
    group by all
    having count(deaths) = day(last_day(min(date)))
),

given_months as (
    select * from given
    where period = 'month' and deaths is not null
)

select * from given
where period = 'week'
union all
select * from given_months
union all
select * from months_of_weeks anti join given_months using (area, year, number)
union all
select area, year, 'year' as period, 1 as number, deaths from yearly_totals
where deaths is not null
