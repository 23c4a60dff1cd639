-- Grain: one row per area, kind, year, day and sex, and for both sexes (`all`), of the tables that are
-- whole but for a few suppressed cells. `unit_factor` marks a year in another unit than its series.
with areas as (
    select * from {{ ref('areas') }}
),

given as (
    select * from {{ ref('stg_figures') }}
),

summed as (
    select * from {{ ref('int_summed_figures') }}
),

missing_ages as (
    select * from {{ ref('int_missing_ages') }}
),

figures as (
    {{ every_figure('areas', 'given', 'summed', 'missing_ages') }}
),

-- A register that changes its borders counts the same day twice.
whole_tables as (
    select
        area, kind, year, date, territory,
        (bool_or(sex = 'female') and bool_or(sex = 'male')) or bool_or(coalesce(sex, 'total') = 'total') as has_everyone
    from figures
    where borders is null and kind not in ('areas', 'cohort_accounts', 'deaths_by_week', 'life_table')
    group by area, kind, year, date, territory
    having count(*) filter ({{ is_missing_cell() }}) <= 3 and count(value) > 0
    qualify row_number() over (partition by area, kind, year, date order by territory desc) = 1
),

by_sex as (
    select
        area, kind, year, figures.date, sex, has_everyone,
        sum(value) as total,
        sum(value) filter (age >= 70) as from_age_70,
        -- Sums by stage of life, in which the sexes differ in their own ways.
        [
            {% for first, last in [(0, 14), (15, 39), (40, 64), (65, 79), (80, 999)] -%}
                sum(value) filter (age between {{ first }} and {{ last }}){{ ',' if not loop.last }}
            {% endfor %}
        ] as by_stage
    from figures
    inner join whole_tables using (area, kind, year)
    where (figures.date, figures.territory) is not distinct from (whole_tables.date, whole_tables.territory)
        and figures.borders is null
    group by all
),

totals as (
    select area, kind, year, date, sex, total, from_age_70, by_stage
    from by_sex
    where sex in ('female', 'male')
    union all by name
    select area, kind, year, date, 'all' as sex, sum(total) as total, sum(from_age_70) as from_age_70
    from by_sex
    where has_everyone
    group by area, kind, year, date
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
    where total > 0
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
),

unit_jumps as (
    select area, kind, year, arg_max(10 ** (power - usual_power), sex = 'all') as unit_factor
    from units
    inner join usual_units using (area, kind, sex)
    where power <> usual_power
    group by area, kind, year
)

select * from totals left join unit_jumps using (area, kind, year)
