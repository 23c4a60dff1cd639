-- Grain: one row per doubt about the figures themselves.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with given_counts as (
    select * from {{ ref('int_given_counts') }}
),

mortality_rates as (
    select * from {{ ref('mortality_rates') }}
),

births as (
    select * from {{ ref('int_births') }}
),

part_totals as (
    select * from {{ ref('int_part_totals') }}
),

indicators as (
    select * from {{ ref('yearly_indicators') }}
),

single_ages as (
    select area, year, 'population' as kind, age, population as persons
    from given_counts
    where age_width = 1 and age between 23 and 62 and not in_old_borders
),

-- Whipple's index: 100 where ages ending in 0 or 5 hold their fifth, and "rough" from 125.
heaping as (
    select
        area, year, kind,
        500 * sum(persons) filter (age % 5 = 0) / nullif(sum(persons), 0) as whipple_index,
        200 / sqrt(nullif(sum(persons), 0)) as chance_spread
    from single_ages
    group by area, year, kind
    having count(distinct age) = 40
),

-- Years of the same area stand as each other's yardstick.
residuals as (
    select
        area, year,
        net_migration / nullif(population, 0) as rate,
        median(rate) over around as usual_rate,
        mad(rate) over around as usual_swing,
        count(rate) over around as years_around,
        4 / sqrt(nullif(population, 0)) as chance_swing
    from indicators
    window around as (partition by area order by year range between 5 preceding and 5 following exclude current row)
),

excess_deaths as (
    select area, year
    from mortality_rates
    where age < 80 and sex <> 'total' and deaths > 2 * exposure + 3
)

select
    area, year, kind, 'warning' as severity, 'age_heaping' as code,
    printf('Ages heap on those ending in 0 or 5: Whipple''s index is %.0f, where 100 is none.', whipple_index)
        as message
from heaping
where whipple_index > greatest(110, 100 + 4 * chance_spread)
union distinct
select
    area, year, 'population', 'error', 'impossible_rates',
    'Impossible rates: there are more than 250 deaths or 150 births for each 1,000 persons. '
    || 'Is the population in thousands, or of another area?'
from indicators
where (crude_death_rate > 250 and deaths > 20) or (crude_birth_rate > 150 and births > 20)
union distinct
select
    area, year, 'deaths', 'error', 'impossible_rates',
    'Impossible rates: at some age under 80, far more died than were there. Is the population in thousands, '
    || 'or of another area?'
from excess_deaths
union distinct
select
    area, year, 'deaths', 'error', 'impossible_rates',
    'Impossible rates: life expectancy passes 100 years. Are the deaths in thousands, or incomplete?'
from indicators
where life_expectancy_lower > 100
    or (population > 50000 and crude_death_rate < 0.2 and life_expectancy_total is not null)
union distinct
select
    area, year, 'fertility_rates', 'error', 'impossible_rates',
    'Impossible rates: the total fertility rate passes 12 children. Are the rates per 1,000 women, '
    || 'or the population in thousands?'
from indicators
where total_fertility_rate > 12 and coalesce(births > 20, true)
union distinct
select
    area, year, 'births', 'warning', 'sex_ratio_at_birth',
    printf(
        'The sex ratio at birth is implausible: %.1f%% of the newborn are boys, where 50.5 to 52%% is usual.',
        100 * male / total
    )
from births
where total > 0 and abs(male / total - 0.513) > 0.009 + 2 / sqrt(total)
union distinct
select
    area, year, 'net_migration', 'warning', 'population_break',
    printf('Net migration jumps to %+.1f%% of the population, unlike the years around it. ', 100 * rate)
    || 'A census correction or a break in the series looks like this.'
from residuals
where years_around >= 3 and abs(rate - usual_rate) > greatest(0.01, 10 * usual_swing, chance_swing)
union distinct
select
    area, year, 'net_migration', 'warning', 'migration_disagrees',
    printf(
        'The residual, %.0f, is far from recorded immigration less emigration, %.0f.',
        net_migration,
        immigration - emigration
    )
from indicators
where abs(net_migration - immigration + emigration) > greatest(0.005 * population, 10)
union distinct
select
    area, year, 'population', 'warning', 'parts_disagree',
    printf('Its parts add up to %.0f persons, and its own count is %.0f.', of_parts, own)
from part_totals
where abs(of_parts - own) > greatest(0.001 * own, 1)
