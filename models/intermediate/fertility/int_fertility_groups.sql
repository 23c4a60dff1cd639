-- Grain: one row per area, series, year and group of mothers' ages, within 12 to 55.
-- Counts outrank rates, wherever there are women to divide them by.
with figures as (
    {{ figures(['births_by_age', 'fertility_rates'], by_age=true) }}
),

years_with_women as (
    select area, as_of, year, true as has_women
    from {{ ref('int_women') }}
    where age = 30 and exposure is not null
),

chosen as (
    select area, as_of, year, kind
    from figures
    left join years_with_women using (area, as_of, year)
    group by area, as_of, year, kind, has_women
    -- Girls alone, or boys alone, are not a year's births.
    having bool_or(coalesce(sex, 'total') = 'total') or count(distinct sex) filter (sex <> 'unknown') = 2
        or kind = 'fertility_rates'
    qualify row_number() over (
            partition by area, as_of, year order by (kind = 'births_by_age') = coalesce(has_women, false) desc
        ) = 1
),

cells as (
    select
        area, as_of, year, kind,
        'total' as sex,
        case when figures.age < 12 then 12 when figures.age > 55 then 55 else figures.age end as age,
        case
            when figures.age_width is not null then least(greatest(figures.age + figures.age_width, 13), 56)
            when kind = 'births_by_age' then 56
            -- Unless a setting says, an open group's rate is taken to be of its women under 50, or else of its first age.
            else least(figures.age + coalesce({{ setting('open_rate_years') }}, greatest(50 - figures.age, 1)), 56)
        end as end_age,
        -- A rate counts once for each year of age that it covers. "Under 20" is of the women from
        -- 15, and "under 15" of those from 10.
        figures.value * case
            when kind = 'births_by_age' then 1
            when figures.age_width is null
                then coalesce({{ setting('open_rate_years') }}, greatest(50 - figures.age, 1))
            when figures.age >= 10 then figures.age_width
            else greatest(figures.age + figures.age_width - if(figures.age + figures.age_width > 15, 15, 10), 1)
        end as value
    from figures
    semi join chosen using (area, as_of, year, kind)
),

-- Ages beyond 12 and 55 fold into the groups at the edges.
groups as (
    select area, as_of, year, kind, sex, age, max(end_age) - age as age_width, {{ strict_sum('value') }} as value
    from cells
    group by area, as_of, year, kind, sex, age
),

spread as (
    {{ spread_unknown('groups', ['area', 'as_of', 'year']) }}
)

select
    area, as_of, year, age, age_width,
    kind = 'births_by_age' as is_count,
    value * if(is_count, factor, 1) as amount
from spread
