-- Grain: one row per note on marriage and divorce rates.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with marriage_rates as (
    select * from {{ ref('int_marriage_rates') }}
),

divorce_rates as (
    select * from {{ ref('divorce_rates') }}
),

figures as (
    select * from {{ ref('int_area_figures') }}
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

indicators as (
    select * from {{ ref('yearly_indicators') }}
),

years_with_divorces as (
    select * from coverage
    where kind = 'divorces'
)

select
    area, year, 'marriages' as kind, 'info' as severity, 'marriages_not_split' as code,
    'First marriage rates need marriages by sex, age and marriage_order.' as message
from coverage
anti join marriage_rates using (area, year)
where kind = 'marriages'
union distinct
select
    area, year, 'marriages', 'info', 'marriage_population_lacking', case
        when count(persons) < count(*) then 'First marriage rates need the population by age at both ends of the year.'
        else 'Rates of the never-married need the population by marital_status at both ends of the year.'
    end
from marriage_rates
group by area, year
having count(never_married) < count(*)
union distinct
select
    area, year, 'population', 'warning', 'never_married_only',
    'Only the never-married are listed, so every figure takes them for the whole population. '
    || 'Add the other statuses, or a total.'
from coverage
where kind = 'population' and is_never_married_only
union distinct
select
    area, year, 'divorces', 'warning', 'divorce_rate_unknown', case
        when
            divorces_covered is null
            then 'The total divorce rate needs divorces at every duration or year of marriage.'
        else 'The total divorce rate is NULL, as marriages of earlier years are lacking. '
            || 'partial_divorce_rate sums the rest.'
    end
from indicators
semi join years_with_divorces using (area, year)
where total_divorce_rate is null
union distinct
select
    area, year, 'divorces', 'warning', 'durations_cut_off',
    'The divorces have no open group and end before duration 50, so the rates take all later durations as empty.'
from divorce_rates
group by area, year
having max(coalesce(duration + duration_width, 51)) < 50
union distinct
select
    area, year, 'marriages', 'warning', 'marriage_ages_cut_off',
    'The first marriages do not span ages 20 to 49, so the total rates take the other ages as empty.'
from marriage_rates
window of_sex as (partition by area, year, sex)
qualify min(age) over of_sex > 20 or max(coalesce(age + age_width, 50)) over of_sex < 50
union distinct
select
    area, year, 'divorces', 'info', 'unknown_shared_out',
    'Divorces of unknown duration are shared out in proportion to the known.'
from figures
where kind = 'divorces' and duration is null and marriage_year is null and value > 0
