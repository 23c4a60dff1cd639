-- Grain: one row per note on how births and fertility were derived.
-- A table, as a view would not open without the function that it calls.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
{{ config(materialized='area_table') }}

with fertility_rates as (
    select * from {{ ref('fertility_rates') }}
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

births as (
    select * from {{ ref('int_births') }}
),

years as (
    select
        area, year,
        bool_or(method = 'scaled') as is_scaled,
        bool_or(method = 'ungrouped') as is_ungrouped,
        count(summed_rate) < count(*) as has_gaps,
        bool_or(fertility_rate is null and summed_rate = 0) as leaves_ages_out
    from fertility_rates
    group by all
),

births_by_age as (
    select area, year, total as by_age, missing_cells from coverage
    where kind = 'births_by_age'
)

select
    area, year, 'fertility_rates' as kind, 'warning' as severity, 'fertility_scaled' as code,
    'There are no births by age, so the rates of the nearest year are scaled to the total births.' as message
from years
where is_scaled
union distinct
select
    area, year, 'fertility_rates', 'info', 'ungrouped',
    'Groups of mothers'' ages are split into single ages by a smooth curve. Each keeps its births, or its mean rate.'
from years
where is_ungrouped
union distinct
select
    area, year, 'fertility_rates', 'warning', 'fertility_unknown',
    'The total fertility rate is NULL: it needs births, and women at both ends of the year, at every age from 15 to 49.'
from years
where has_gaps
union distinct
select
    area, year, 'fertility_rates', 'info', 'fertility_ages_left_out',
    'The total fertility rate leaves out ages without women, and unknown rates under 15 or from 50.'
from years
where leaves_ages_out and not has_gaps
union distinct
select
    area, year, 'fertility_rates', 'info', 'suppressed_births_filled',
    'Missing cells of births by age share what the total births leave, as in the years around.'
from years
semi join births_by_age as given on years.area = given.area and years.year = given.year and missing_cells > 0
where not has_gaps and not leaves_ages_out
union distinct
select
    area, year, 'births', 'info', 'sex_ratio_assumed',
    printf(
        'Births are not split by sex, so %.0f boys are assumed for 100 girls.', 100 / standard_girl_share() - 100
    )
from births
where not is_split_by_sex
union distinct
select area, year, 'births', 'info', 'births_summed', 'Total births are the sum of ' || total_from || '.'
from births
where total_from <> 'births'
union distinct
select
    area, year, 'births_by_age', if(abs(by_age - total) > 0.01 * total, 'warning', 'info'), 'births_disagree',
    printf('Births by age are %+.2f%% against total births. Both are used as given.', 100 * (by_age - total) / total)
from births
inner join births_by_age using (area, year)
where abs(by_age - total) > greatest(0.0001 * total, 0.5) and total > 0
