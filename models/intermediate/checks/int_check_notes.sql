-- Grain: one row per note from the checks before publishing.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
{{ config(materialized='replaced_view') }}

with errors as (
    select * from {{ ref('int_figure_errors') }}
),

levels as (
    select * from {{ ref('int_yearly_levels') }}
    where sex = 'all'
),

totals as (
    select * from {{ ref('int_table_totals') }}
),

figures as (
    select * from {{ ref('int_area_figures') }}
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

yearly_totals as (
    select * from {{ ref('int_yearly_totals') }}
),

areas as (
    select * from {{ ref('stg_areas') }}
    where is_wanted
),

settings as (
    select * from {{ ref('stg_settings') }}
),

balanced_years as (
    select area, year + 1 as year from yearly_totals
    where net_migration is not null
),

changed_territories as (
    select area, year
    from coverage
    where kind = 'population'
    group by area, year
    having count(borders) > 0 or count(distinct territory) > 1
),

growth as (
    select
        area, year, total,
        lag(total) over in_time as previous_total,
        if(year - lag(year) over in_time = 1, total / nullif(previous_total, 0) - 1, null) as rate
    from totals
    where kind = 'population' and sex = 'all'
    window in_time as (partition by area order by year, date nulls first)
),

growth_around as (
    select *, median(rate) over around as usual_rate, mad(rate) over around as usual_swing
    from growth
    window around as (partition by area order by year range between 5 preceding and 5 following exclude current row)
),

-- The residual migration shows finer breaks than this, but needs births and deaths.
steps as (
    select *
    from growth_around
    anti join changed_territories using (area, year)
    anti join errors using (area, year)
    where abs(rate - coalesce(usual_rate, 0))
        > greatest(if(usual_rate is null, 0.1, 0.025), 10 * usual_swing, 4 / sqrt(previous_total))
        and (usual_rate is null or (area, year) not in (select (area, year) from balanced_years))
),

flagged_breaks as (
    select distinct area, year, kind from figures
    where {{ flags_a_break('flag') }}
),

open_rates as (
    select distinct area, year, age, coalesce(open_rate_years, greatest(50 - age, 1)) as years
    from figures
    cross join settings
    where kind = 'fertility_rates' and age > 0 and age_width is null and value > 0
)

select area, year, kind, 'error' as severity, code, message
from errors
union distinct
select
    area, year, kind, 'warning', 'unusual_year',
    printf(
        'There are %.0f %s, where the years around have about %.0f. Was it a crisis, or is a part counted twice?',
        total, kind, usual
    )
from levels
anti join errors using (area, kind, year)
where of_most > 1.4 and excess > 4.5
union distinct
select
    area, year, 'population', 'warning', 'population_break',
    printf('The population steps by %+.1f%% to this count, unlike the years around it. ', 100 * rate)
    || 'A census correction, new borders or a part of the table left out looks like this.'
from steps
union distinct
select
    area, year, kind, 'warning', if(kind = 'population', 'population_break', 'series_break'),
    'The publisher flags a break (b) in the series of ' || kind || '.'
from flagged_breaks
union distinct
select
    area, year, 'fertility_rates', if(age < 45, 'warning', 'info'), 'open_rate',
    printf('The rate of %d+ is taken for %d years of age. ', age, years)
    || 'The setting fertility.open_rate_years changes that.'
from open_rates
union distinct
select
    area, last_year, 'areas', 'info', 'area_ended',
    'The area ends in this year' || coalesce(', and passes into ' || successor, '') || ', so it is not projected.'
from areas
where last_year is not null
