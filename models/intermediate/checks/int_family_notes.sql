-- Grain: one row per note that an area has from its relatives: an error in a part that it is summed
-- from, or no parent with death rates.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with recursive figure_errors as (
    select * from {{ ref('int_figure_errors') }}
),

quality_errors as (
    select * from {{ ref('int_quality_notes') }}
    where severity = 'error'
),

counted_parts as (
    select * from {{ ref('int_counted_parts') }}
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

contents as (
    select * from {{ source('raw', 'current_contents') }}
),

areas as (
    select * from {{ ref('stg_areas') }}
),

accepted as (
    select * from {{ ref('stg_accepted_notes') }}
),

every_error as (
    select area, kind, year, code from figure_errors
    union
    select area, kind, year, code from quality_errors
),

errors as (
    select * from every_error
    anti join accepted on every_error.code = accepted.code and {{ accepts('every_error') }}
),

-- A table that lacks ages has no total, but its parent's sum of the other parts has one.
summed as (
    select area, kind, year, part
    from counted_parts
    anti join contents using (area, kind, year)
    semi join coverage using (area, kind, year)
),

inherited as (
    select summed.area, summed.kind, summed.year, code, list(part order by part) as parts
    from summed
    inner join errors on (part, summed.kind, summed.year) = (errors.area, errors.kind, errors.year)
    group by all
),

last_counts as (
    select area, max(year) as last_count from coverage
    where kind = 'population'
    group by area
),

ancestors as (
    select area, parent from areas
    where parent is not null
    union
    select ancestors.area, areas.parent
    from ancestors
    inner join areas on ancestors.parent = areas.area
),

counted_by_age as (
    select distinct area from coverage
    where kind = 'population' and is_by_age and sexes = 2
),

deaths as (
    select area, year, is_by_age and sexes = 2 as has_ages from coverage
    where kind = 'deaths' and total is not null
),

comparable as (
    select ancestors.area
    from ancestors
    inner join deaths as own using (area)
    inner join deaths as of_parent on ancestors.parent = of_parent.area and own.year = of_parent.year
    semi join counted_by_age as own_count on ancestors.area = own_count.area
    semi join counted_by_age as parents_count on ancestors.parent = parents_count.area
    where of_parent.has_ages
)

select
    area, year, kind, 'error' as severity, code,
    printf(
        'Its figures of %s are the sum of its parts, and those of %s%s have the error %s.',
        kind, array_to_string(parts[:3], ', '), if(len(parts) > 3, ' and others', ''), code
    ) as message,
    kind not in ('marriages', 'divorces')
    and not exists (
        select 1 from accepted
        where accepted.code = inherited.code and {{ accepts('inherited') }}
    ) as spoils_rates,
    -- A counted population stands whatever the events before it. An estimate carries them on.
    case
        when year >= last_count then [year + (kind <> 'population')::integer, year + 99]
        when kind = 'population' then [year, year]
    end as unsound_bases
from inherited
anti join every_error using (area, kind, year, code)
left join last_counts using (area)
union all
select distinct
    area, null, 'deaths', 'info', 'no_mortality_ratios',
    'Mortality ratios are NULL: they need its population by age and sex, and a parent''s deaths and population '
    || 'by age and sex in a year of its own deaths.',
    false, null
from ancestors
semi join deaths using (area)
anti join comparable using (area)
