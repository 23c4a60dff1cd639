-- Grain: one row per note on a comparison or summary that an area cannot have, and what would fill it.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with indicators as (
    select * from {{ ref('yearly_indicators') }}
),

standardised_rates as (
    select * from {{ ref('standardised_rates') }}
),

excess as (
    select * from {{ ref('excess_mortality') }}
),

orders as (
    select * from {{ ref('int_fertility_by_order') }}
),

heaping as (
    select * from {{ ref('age_heaping') }}
),

years_with_orders as (
    select distinct area, year from {{ ref('int_area_figures') }}
    where kind = 'births_by_age' and birth_order is not null
),

settings as (
    select baseline_years from {{ ref('stg_settings') }}
),

held as (
    select
        area,
        count(population) > 0 as has_population,
        count(deaths) > 0 as has_deaths,
        count(total_fertility_rate) > 0 as has_fertility,
        list_filter([
            if(count(marriages) = 0, 'marriages, for the crude marriage rate', null),
            if(
                count(coalesce(mean_age_at_first_marriage_female, mean_age_at_first_marriage_male)) = 0,
                'first marriages by age and sex, for the mean age at first marriage', null
            ),
            if(count(divorces) = 0, 'divorces, for the divorce rates', null),
            if(
                count(coalesce(singulate_mean_age_female, singulate_mean_age_male)) = 0,
                'population by marital_status, for the singulate mean age', null
            )
        ], lambda lack: lack is not null) as lacks
    from indicators
    group by area
),

known_baselines as (
    select area, baseline, period, count(expected_deaths) > 0 as is_known
    from excess
    group by all
),

baselines as (
    select
        area,
        bool_or(period <> 'year') as has_seasons,
        list_sort(list(distinct baseline || if(period = 'year', '', ' by ' || period)) filter (not is_known)) as lacking
    from known_baselines
    group by area
)

select
    area, null::integer as year, 'marriages' as kind, 'info' as severity, 'no_marriage_figures' as code,
    'Some figures on marriage are NULL. They need ' || array_to_string(lacks, '; ') || '.' as message
from held
where has_population and len(lacks) > 0
union all
select
    area, null, 'births_by_age', 'info', 'no_birth_order',
    'Fertility by order, tempo-adjusted fertility and childlessness need births_by_age with a birth_order.'
from held
anti join years_with_orders using (area)
where has_fertility
union all
select
    area, year, 'births_by_age', 'warning', 'birth_order_unusable',
    'Fertility by order is NULL: it needs every order from the first, no empty cells from age 15 to 49, '
    || 'and a known order for four fifths of the births.'
from years_with_orders
anti join orders using (area, year)
union all
select distinct
    area, year, 'births_by_age', 'info', 'birth_order_spread',
    'Births of unknown order are shared out as the known are.'
from orders
where unknown_factor > 1.001
union all
select
    area, null, 'deaths_by_week', 'info', 'no_deaths_by_week',
    'Excess mortality by week and month needs deaths_by_week, or deaths by month.'
from held
left join baselines using (area)
where has_deaths and not coalesce(has_seasons, false)
union all
select
    area, null, 'deaths', 'info', 'no_baseline',
    printf(
        'Excess mortality is NULL%s: it needs deaths in every baseline year, %d to %d. '
        || 'Load them, or set excess.baseline_years.',
        coalesce(' for ' || array_to_string(lacking, ', '), ''), list_min(baseline_years), list_max(baseline_years)
    )
from held
left join baselines using (area)
cross join settings
where len(lacking) > 0 or (has_deaths and has_seasons is null)
union all
select distinct
    area, null, 'deaths', 'info', 'not_standardised',
    'Some standardised death rates are NULL: each needs 10 deaths, and people in every age group of the standard. '
    || 'Wider groups can be set in standard_populations.'
from standardised_rates
inner join indicators using (area, year)
where standardised_death_rate is null and standardised_rates.deaths is not null and crude_death_rate is not null
union all
select
    area, null, 'population', 'info', 'no_single_ages',
    'Whipple''s and Myers''s indices need a population by single age, from 23 to 62 and from 10 to 88.'
from heaping
group by area
having count(myers) = 0
