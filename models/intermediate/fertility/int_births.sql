-- Grain: one row per area and year.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind in ('births', 'births_by_age', 'births_by_month')
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

by_kind as (
    select
        area, year, kind,
        {{ exact_sum("if(sex = 'female', value, null)") }} as girls,
        {{ exact_sum("if(sex = 'male', value, null)") }} as boys,
        count(*) filter (value is null and (age between 15 and 49 or kind <> 'births_by_age')) as missing,
        bool_or(coalesce(sex, 'total') = 'total') as has_unsexed,
        {{ exact_sum('value') }} as total,
        count(distinct month) as months
    from figures
    group by area, year, kind
),

tables_with_gaps as (
    select * from coverage
    where has_absent_rows
),

usable as (
    select *
    from by_kind
    anti join tables_with_gaps using (area, kind, year)
    where missing = 0
        and total is not null
        and (has_unsexed or girls + boys is not null)
        and (kind <> 'births_by_month' or months = 12)
),

-- A population of one sex needs only that sex's births.
areas_of_one_sex as (
    select area
    from coverage
    where kind = 'population'
    group by area
    having max(sexes) = 1
),

of_one_sex as (
    select area, year, girls, boys
    from by_kind
    semi join areas_of_one_sex using (area)
    where kind = 'births' and missing = 0 and not has_unsexed and (girls is null) <> (boys is null)
),

-- The total and the sex ratio each come from the first kind that gives them.
chosen as (
    select
        area, year,
        arg_min(total, kind) as total,
        min(kind) as total_from,
        arg_min(girls / nullif(girls + boys, 0), kind) as girls_share,
        arg_min_null(if(girls + boys = total, girls, null), kind) as counted_girls
    from usable
    group by area, year
)

select
    area, year,
    coalesce(girls, total - boys, counted_girls, total * coalesce(girls_share, standard_girl_share())) as female,
    coalesce(boys, total - female) as male,
    total,
    coalesce(total_from, 'births') as total_from,
    coalesce(girls, boys, girls_share) is not null or total = 0 as is_split_by_sex
from chosen
full join of_one_sex using (area, year)
