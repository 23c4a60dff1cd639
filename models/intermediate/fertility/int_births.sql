-- Grain: one row per area, series and year.
{% set boys_per_girl = 1.05 %}

with figures as (
    {{ figures(['births', 'births_by_age', 'births_by_month']) }}
),

by_kind as (
    select
        area, as_of, year, kind,
        {{ exact_sum("if(sex = 'female', value, null)") }} as girls,
        {{ exact_sum("if(sex = 'male', value, null)") }} as boys,
        count(*) filter (value is null and (age between 15 and 49 or kind <> 'births_by_age')) as missing,
        bool_or(coalesce(sex, 'total') = 'total') as has_unsexed,
        {{ exact_sum('value') }} as total,
        count(distinct month) as months
    from figures
    group by area, as_of, year, kind
),

usable as (
    select *
    from by_kind
    anti join (select * from {{ ref('int_coverage') }} where has_absent_rows) using (area, kind, year)
    where missing = 0
        and total is not null
        and (has_unsexed or girls + boys is not null)
        and (kind <> 'births_by_month' or months = 12)
),

-- A population of one sex needs only that sex's births.
of_one_sex as (
    select area, as_of, year, girls, boys
    from by_kind
    semi join (
        select area from {{ ref('int_coverage') }} where kind = 'population' group by area having max(sexes) = 1
    ) using (area)
    where kind = 'births' and missing = 0 and not has_unsexed and (girls is null) <> (boys is null)
),

-- The total and the sex ratio each come from the first kind that gives them.
chosen as (
    select
        area, as_of, year,
        arg_min(total, kind) as total,
        min(kind) as total_from,
        arg_min(girls / nullif(girls + boys, 0), kind) as girls_share,
        arg_min_null(if(girls + boys = total, girls, null), kind) as counted_girls
    from usable
    group by area, as_of, year
)

select
    area, as_of, year,
    coalesce(girls, total - boys, counted_girls, total * girls_share, total / (1 + {{ boys_per_girl }})) as female,
    coalesce(boys, total - female) as male,
    total,
    coalesce(total_from, 'births') as total_from,
    coalesce(girls, boys, girls_share) is not null or total = 0 as is_split_by_sex
from chosen
full join of_one_sex using (area, as_of, year)
