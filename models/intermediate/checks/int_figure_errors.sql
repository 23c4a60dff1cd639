-- Grain: one row per area, kind, year and error that the figures show by themselves.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with levels as (
    select * from {{ ref('int_yearly_levels') }}
),

unit_jumps as (
    select distinct area, kind, year, unit_factor as factor from {{ ref('int_table_totals') }}
    where unit_factor is not null
),

swapped_sexes as (
    select * from {{ ref('int_swapped_sexes') }}
),

missing_ages as (
    select * from {{ ref('int_missing_ages') }}
),

last_counts as (
    select area, max(year) as last_count from {{ ref('int_coverage') }}
    where kind = 'population'
    group by area
),

accepted as (
    select * from {{ ref('stg_accepted_notes') }}
),

-- Births can fall by a quarter in a year, as in Japan in 1966, and deaths by less. The two seldom
-- fall together.
shortfalls as (
    select
        *,
        bool_or(kind = 'deaths') over in_year and bool_or(kind <> 'deaths') over in_year as is_shared
    from levels
    where of_fewest < 0.87 and shortfall > 4
    window in_year as (partition by area, year)
),

incomplete_years as (
    select area, kind, year, arg_max((sex, total, usual), (sex = 'all', sex)) as worst
    from shortfalls
    where is_shared or (of_fewest < if(kind = 'deaths', 0.8, 0.68) and shortfall > 4.5)
    group by area, kind, year
),

-- A war or an earthquake multiplies deaths, but not those of the old eightfold.
multiplied_years as (
    select area, kind, year, 10 ** round(log10(of_most)) as factor
    from levels
    where sex = 'all' and of_most > 7 and excess > 20 and (kind <> 'deaths' or of_most_from_age_70 > 7)
),

other_units as (
    select * from unit_jumps
    union all
    select * from multiplied_years
),

errors as (
    select
        area, kind, year, 'incomplete_year' as code,
        printf(
            'There are only %.0f %s%s, where the years around have about %.0f. Is it a part of the year?',
            worst[2], if(worst[1] = 'all', '', worst[1] || ' '), kind, worst[3]
        ) as message
    from incomplete_years
    union all
    select
        area, kind, year, 'unit_jump',
        printf('The figures of %s are about %g times those of other years. Is their unit another?', kind, factor)
    from other_units
    union all
    select
        area, kind, year, 'swapped_sexes',
        printf('In the figures of %s, women look like men and men like women. Are the labels swapped?', kind)
    from swapped_sexes
    union all
    select distinct
        area, kind, year, 'missing_ages',
        printf(
            'The figures of %s lack the ages %s, so their totals are NULL.', kind,
            if(end_age = 999, 'from ' || first_age, first_age || ' to ' || (end_age - 1))
        )
    from missing_ages
),

judged as (
    select
        errors.*,
        exists(
            select 1 from accepted
            where accepted.code = errors.code and {{ accepts('errors') }}
        ) as is_accepted
    from errors
)

select
    judged.*,
    not is_accepted and kind not in ('marriages', 'divorces') as spoils_rates,
    -- A year's events lead up to the next 1 January. After the last count, every estimate carries them on.
    if(spoils_rates, year + (kind <> 'population')::integer, null) as first_unsound_base,
    if(year >= last_count, year + 99, first_unsound_base) as last_unsound_base
from judged
left join last_counts using (area)
