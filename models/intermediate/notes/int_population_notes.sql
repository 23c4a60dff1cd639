-- Grain: one row per note on how a population or its migration was derived.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with population as (
    select * from {{ ref('int_population') }}
),

intervals as (
    select * from {{ ref('int_count_intervals') }}
),

yearly_totals as (
    select * from {{ ref('int_yearly_totals') }}
),

series as (
    select * from {{ ref('int_series') }}
),

bases as (
    select * from {{ ref('int_forecast_bases') }}
),

settings as (
    select base_year as chosen_base_year from {{ ref('stg_settings') }}
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

methods as (
    select distinct area, year, method, borders_change
    from population
),

needed_years as (
    select area, unnest(range(start_year + 1, last_estimate + 1)) as year from intervals
    union all
    select area, start_year from intervals
    where is_first
),

last_years as (
    select area, max(year) as last_year from methods
    group by area
),

requested as (
    select loaded_area as area, base_year, is_forecast from series
    where base_year is not null
),

meanings (method, severity, message) as (
    values
    (
        'ungrouped',
        'info',
        'Age groups of the population are split into single ages by a smooth curve. Each keeps its total.'
    ),
    ('interpolated', 'info', 'The population on 1 January is interpolated, age by age, between counts on other days.'),
    (
        'intercensal',
        'info',
        'The population is estimated along cohorts between two counts. '
        || 'Migration is spread evenly over the years between.'
    ),
    (
        'carried_back',
        'info',
        'The population on 1 January is the first count plus that year''s earlier deaths, less any recorded migration.'
    ),
    (
        'carried_forward',
        'info',
        'The population is carried forward from the last count with births, deaths and recorded migration.'
    ),
    (
        'carried_without_migration',
        'warning',
        'The population is carried forward from the last count as if nobody migrated. '
        || 'Load immigration and emigration, or a later count.'
    ),
    ('extinct_cohort', 'info', 'Old ages of the population are rebuilt from the deaths that followed.'),
    ('survivor_ratio', 'info', 'Old ages of the population are estimated from recent deaths, by survivor ratios.')
)

select area, year, 'population' as kind, severity, method as code, message
from methods
inner join meanings using (method)
union distinct
select
    area, year, 'population', 'info', 'territory_changed',
    'The territory changed. The population is that of the new borders, and the step is territorial_change, '
    || 'not migration.'
from methods
where borders_change
union distinct
select
    area, end_year, 'population', 'warning', 'borders_not_bridged',
    'The territory changed, and there is no count within the old borders. Nothing is estimated across the change.'
from intervals
where crosses_borders
union distinct
select
    area, year, 'population', 'warning', 'population_unknown',
    'There is no population for this 1 January. It needs a count, '
    || 'or births and deaths by age for every year between two counts.'
from needed_years
anti join methods using (area, year)
union distinct
select
    area, year, kind, 'warning', 'no_open_age',
    'The figures of ' || kind || ' have no open age group and end under 100, so all higher ages are taken as empty.'
from coverage
where kind in ('population', 'deaths') and is_by_age and open_age is null and last_age + widest_group <= 100
union distinct
select
    area, year, kind, 'warning', 'wide_age_groups',
    'The figures of '
    || kind
    || ' are in wide age groups, or open from under 75, so their single ages are only a rough guess.'
from coverage
where kind in ('population', 'deaths') and is_by_age and (widest_group > 10 or open_age < 75)
union distinct
select
    area, null, 'net_migration', 'info', 'residual_migration',
    'Net migration is a residual: it also holds the errors of the counts and any correction at a census.'
from yearly_totals
where net_migration is not null
union distinct
select
    area, year, kind, 'info', 'migration_not_split',
    'The figures of ' || kind || ' are not split by both age and sex, so only yearly_indicators shows them.'
from coverage
where kind in ('immigration', 'emigration') and (not is_by_age or sexes = 0)
union distinct
select
    area, base_year, 'forecast', 'warning', 'earlier_base_year',
    'Projections start from this year, as later populations lack a sex or an age, or rest on an error.'
from requested
inner join last_years using (area)
cross join settings
where is_forecast and base_year < last_year and chosen_base_year is null
union distinct
select
    area, base_year, 'forecast', 'warning', 'no_base_population',
    'There is no population by age and sex for this base year, or it rests on an error, '
    || 'so nothing is projected or forecast from it.'
from requested
anti join bases using (area, base_year)
