-- Grain: one row per area and year whose rates, or whose population as a base, rest on an error.
with errors as (
    select distinct area, year, kind = 'population' as is_of_population
    from {{ ref('int_figure_errors') }}
    where not is_accepted and kind not in ('marriages', 'divorces')
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

last_counts as (
    select area, max(year) as last_count from coverage where kind = 'population' group by area
),

-- A year's events lead up to the next 1 January. After the last count, every estimate carries them on.
bases as (
    select
        area,
        unnest(range(
            year + (not is_of_population)::integer,
            if(year >= last_count, year + 100, year + 1 + (not is_of_population)::integer)
        ))::integer as year
    from errors
    inner join last_counts using (area)
),

-- A count is in the exposure of the year before it too.
rates as (
    select area, unnest(if(is_of_population, [year - 1, year], [year])) as year from errors
),

both_ways as (
    select area, year, true as is_no_base, false as has_no_rates from bases
    union all
    select area, year, false as is_no_base, true as has_no_rates from rates
)

select area, year, bool_or(is_no_base) as is_no_base, bool_or(has_no_rates) as has_no_rates
from both_ways
group by area, year
