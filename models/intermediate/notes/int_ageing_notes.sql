-- Grain: one row per note on ageing. A note's year is the start of the span.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with projected_spans as (
    select * from {{ ref('projected_ageing') }}
),

headcounts as (
    select * from {{ ref('ageing_headcounts') }}
),

spans as (
    select * from {{ ref('ageing_factors') }}
),

given_accounts as (
    select *, year as start_year from {{ ref('int_area_figures') }}
    where kind in ('cohort_accounts', 'life_table')
),

border_changes as (
    select area, year + 1 as change_year from {{ ref('int_yearly_totals') }}
    where abs(territorial_change) > 0.01
)

select
    area, start_year as year, 'ageing' as kind, 'info' as severity, 'ageing_causes_unknown' as code,
    printf(
        'Causes of ageing over %d years are NULL: they need populations, deaths, births and births by age ',
        end_year - start_year
    )
    || 'for the span and for as many years before it.' as message
from spans
where from_held_rates is null
union distinct
select
    area, start_year, 'ageing', 'info', 'ageing_unstable',
    printf('Over %d years, the split into births, deaths and migration is unstable for a sex. ', end_year - start_year)
    || 'Quote from_fertility_change and its siblings.'
from spans
where not is_stable
union distinct
select
    area,
    start_year,
    'ageing',
    'warning', 'ageing_across_borders',
    'A span of ageing crosses a change of territory, which it counts with migration.'
from spans
inner join border_changes using (area)
where change_year > start_year and change_year <= end_year
union distinct
select
    area, null, 'ageing', 'info', 'projected_ageing_causes_unknown',
    'Some causes of projected ageing are NULL: they need the observed years of one span before the base year.'
from projected_spans
where from_held_rates is null
union distinct
select
    area, year, 'cohort_accounts', 'warning', 'cohort_accounts_unused',
    'Cohort accounts are not used: they need five-year groups from 0 for each sex, a span of whole five years, '
    || 'and a population at both ends.'
from given_accounts
anti join headcounts using (area, sex, start_year, end_year)
where kind = 'cohort_accounts'
union distinct
select
    area, null, 'life_table', 'warning', 'life_table_unused',
    'The given life tables explain no ageing in head counts. That needs counts at both ends of a span, its births, '
    || 'and for each sex a table from age 0 to an open group in every five years of it and of the span before.'
from given_accounts
anti join headcounts on given_accounts.area = headcounts.area and headcounts.deaths_effect is not null
where kind = 'life_table'
