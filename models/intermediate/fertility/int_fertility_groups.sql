-- Grain: one row per area, year and group of mothers' ages, within 12 to 55.
-- Counts outrank rates, wherever there are women to divide them by.
with all_figures as (
    select * from {{ ref('int_area_figures') }}
    where kind in ('births_by_age', 'fertility_rates')
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

years_with_women as (
    select area, year, true as has_women
    from {{ ref('int_triangles') }}
    where sex = 'female' and age = 30 and lower_exposure + upper_exposure is not null
),

series as (
    select * from {{ ref('int_series') }}
),

settings as (
    select open_rate_years from {{ ref('stg_settings') }}
),

births_of_years as (
    select area, year, 'births_by_age' as kind, total from {{ ref('int_births') }}
    where total_from <> 'births_by_age'
),

figures_by_age as (
    select
        area, year, kind, sex, age, age_width, value,
        -- Unless a setting says, an open group's rate is of its women under 50, or else of its first age.
        coalesce(open_rate_years, greatest(50 - age, 1)) as open_years
    from all_figures
    cross join settings
    semi join coverage on {{ is_given_by_age('all_figures', 'coverage') }}
),

figures as (
    {{ for_each_series('figures_by_age', 'series') }}
),

chosen as (
    select area, year, kind
    from figures
    left join years_with_women using (area, year)
    group by area, year, kind, has_women
    -- Girls alone, or boys alone, are not a year's births.
    having bool_or(coalesce(sex, 'total') = 'total') or count(distinct sex) filter (sex <> 'unknown') = 2
        or kind = 'fertility_rates'
    qualify row_number() over (
            partition by area, year order by (kind = 'births_by_age') = coalesce(has_women, false) desc
        ) = 1
),

cells as (
    select
        area, year, kind,
        'total' as sex,
        case when age < 12 then 12 when age > 55 then 55 else age end as first_age,
        case
            when age_width is not null then least(greatest(age + age_width, 13), 56)
            when kind = 'births_by_age' then 56
            else least(age + open_years, 56)
        end as end_age,
        -- A rate counts once for each year of age that it covers. "Under 20" is of the women from
        -- 15, and "under 15" of those from 10.
        value * case
            when kind = 'births_by_age' then 1
            when age_width is null then open_years
            when age >= 10 then age_width
            else greatest(age + age_width - if(age + age_width > 15, 15, 10), 1)
        end as amount
    from figures
    semi join chosen using (area, year, kind)
),

-- Ages beyond 12 and 55 fold into the groups at the edges.
groups as (
    select
        area, year, kind, sex,
        first_age as age,
        max(end_age) - first_age as age_width,
        {{ strict_sum('amount') }} as value
    from cells
    group by area, year, kind, sex, first_age
),

totals as (
    {{ for_each_series('births_of_years', 'series') }}
),

gaps as (
    select
        groups.*,
        total - sum(value) over in_year as left_over,
        left_over between 0 and greatest(0.1 * total, 10) as is_little,
        -- One more birth keeps a share for a group that had none in the years around.
        if(value is null and age is not null, 1 + coalesce(avg(value) over around, 0), 0) as weight
    from groups
    left join totals using (area, year, kind)
    window
        in_year as (partition by area, year),
        around as (partition by area, kind, age order by year range between 5 preceding and 5 following)
),

-- Suppressed cells share what the year's total leaves, as in the years around, if that is little.
filled as (
    select
        area, year, kind, sex, age, age_width,
        if(weight > 0 and is_little, left_over * weight / sum(weight) over (partition by area, year), value) as value
    from gaps
),

spread as (
    {{ spread_unknown('filled', ['area', 'year']) }}
)

select
    area, year, age, age_width,
    kind = 'births_by_age' as is_count,
    value * if(is_count, factor, 1) as amount
from spread
