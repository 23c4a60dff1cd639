-- Grain: one row per area, 1 January and sex for which the office gives a total without ages.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'population' and date is null
),

coverage as (
    select * from {{ ref('int_coverage') }}
    where kind = 'population' and date is null
),

series as (
    select * from {{ ref('int_series') }}
),

years_without_ages as (
    select area, year
    from coverage
    group by area, year
    having count(*) = 1
        and bool_and(not is_by_age and total is not null and of_unknown_sex = 0 and has_unsexed = (sexes = 0))
),

totals as (
    select area, year, sex as given_sex, {{ exact_sum('value') }} as given
    from figures
    semi join years_without_ages using (area, year)
    group by all
)

{{ for_each_series('totals', 'series', known_from='year') }}
