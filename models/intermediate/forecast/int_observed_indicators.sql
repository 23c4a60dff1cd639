-- Grain: one row per area with a backtest, year and indicator that was observed.
{% set events = [
    'births', 'deaths', 'net_migration', 'total_fertility_rate',
    'life_expectancy_female', 'life_expectancy_male', 'life_expectancy_total'
] %}
{% set structure = [
    'mean_age', 'median_age', 'share_0_14', 'share_15_64', 'share_65_plus',
    'old_age_dependency', 'working_age_share', 'working_age_ratio'
] %}

with origins as (
    select area, base_year from {{ ref('int_forecast_bases') }}
    where is_backtest
),

yearly_indicators as (
    select * from {{ ref('yearly_indicators') }}
),

structures as (
    select * exclude (population) from {{ ref('age_structure') }}
    where sex = 'total'
),

population as (
    select * from {{ ref('population') }}
),

yearly as (
    select area, year, population, {{ (events + structure) | join(', ') }}
    from yearly_indicators
    semi join origins using (area)
    left join structures using (area, year)
),

age_bands as (
    select
        area, year,
        if(age >= 90, '90+', printf('%d-%d', age // 5 * 5, age // 5 * 5 + 4)) as indicator,
        {{ both_sexes('population') }} as observed
    from population
    semi join origins using (area)
    group by area, year, indicator
),

outcomes as (
    select area, year, indicator, observed
    from yearly
    unpivot (observed for indicator in (population, {{ (events + structure) | join(', ') }}))
    union all
    select * from age_bands
    where observed is not null
)

select area, year, indicator, observed, list_contains({{ events }}, indicator) as is_event
from outcomes
