-- Each split of a year's figure adds up to that figure.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with indicators as (
    select * from {{ ref('yearly_indicators') }}
),

rate_changes as (
    select
        area, rate, start_year, from_age_structure + from_intensity as difference,
        end_year as year
    from {{ ref('crude_rate_changes') }}
),

excess as (
    select * from {{ ref('excess_mortality') }}
),

excess_parts as (
    select area, year, baseline, period as summed_from, sum(excess) as parts
    from excess
    where period <> 'year'
    group by all
),

splits as (
    select
        'birth orders' as split, area, year, sum(orders.total_fertility_rate) as parts,
        any_value(indicators.total_fertility_rate) as whole
    from {{ ref('fertility_by_order') }} as orders
    inner join indicators using (area, year)
    group by area, year
    union all
    select 'mothers'' ages', area, year, sum(part_of_total_fertility), any_value(total_fertility_rate)
    from {{ ref('abridged_fertility_rates') }}
    inner join indicators using (area, year)
    group by area, year
    union all
    select
        rate, rate_changes.area, rate_changes.year, difference,
        if(
            rate = 'crude_birth_rate', later.crude_birth_rate - earlier.crude_birth_rate,
            later.crude_death_rate - earlier.crude_death_rate
        )
    from rate_changes
    inner join indicators as later using (area, year)
    inner join indicators as earlier using (area)
    where earlier.year = start_year
    union all
    select 'excess deaths', area, year, parts, excess
    from excess
    inner join excess_parts using (area, year, baseline, summed_from)
    where period = 'year'
    union all
    select 'stable population', area, year, sum(share), 1
    from {{ ref('stable_population') }}
    group by area, year
)

select * from splits
where abs(parts - whole) > 1e-6 * greatest(1, abs(whole))
