-- Grain: one row per area, sex, span and group at its end: what the head-count model starts from.
with groups as (
    select area, sex, year, age, population, years_lived from {{ ref('int_ageing_groups') }}
    where scenario = '' and sex <> 'total'
),

from_triangles as (
    select area, sex, start_year, end_year, age, births, deaths, end_population - migration + deaths as origin
    from {{ ref('int_ageing_spans') }}
    where scenario = '' and sex <> 'total' and deaths is not null
),

figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'cohort_accounts'
),

one_span_earlier as (
    select
        area, sex, age,
        end_year as start_year,
        2 * from_triangles.end_year - from_triangles.start_year as end_year,
        if(origin >= 0.01, deaths / origin, 0 * origin) as earlier_death_probability
    from from_triangles
),

from_life_tables as (
    select * from {{ ref('int_life_table_accounts') }}
),

given_accounts as (
    select
        area, sex, year as start_year, end_year, age, births, earlier_death_probability, value as deaths,
        max(age) over whole as open_age
    from figures
    window whole as (partition by area, sex, year, end_year)
    -- Only five-year groups from 0 can be followed from one count to the next.
    qualify bool_and(age % 5 = 0 and coalesce(age_width, 5) = 5) over whole
        and count(*) over whole = open_age // 5 + 1
        and (end_year - year) % 5 = 0
        and open_age between end_year - year and 110
),

-- Life tables stand in only where no deaths were counted.
given as (
    select * from given_accounts
    union all by name
    select * from from_life_tables
    anti join given_accounts using (area, sex, start_year, end_year)
    anti join from_triangles using (area, sex, start_year, end_year)
),

both_sources as (
    select * from from_triangles
    union all by name
    select * from given
),

spans as (
    select area, sex, start_year, end_year, coalesce(max(open_age), 90) as open_age
    from both_sources
    group by all
),

first_counts as (
    select * rename (year as start_year) from groups
),

starts as (
    select spans.*, age, population, years_lived
    from spans
    inner join first_counts using (area, sex, start_year)
),

ends as (
    select area, sex, year as end_year, age, population as end_population from groups
),

populations as (
    select
        area, sex, start_year, end_year, open_age,
        least(age, open_age) as age,
        sum(population) as start_population,
        sum(years_lived) as years_lived,
        sum(end_population) as end_population
    from starts
    inner join ends using (area, sex, end_year, age)
    group by all
),

origins as (
    select
        area, sex, start_year, end_year, least(age + end_year - start_year, open_age) as age, sum(population) as origin
    from starts
    group by all
)

-- Triangles come first, where they have the same groups.
select
    populations.*,
    age < end_year - start_year as is_born_in_span,
    if(is_born_in_span, coalesce(from_triangles.births, given.births), origins.origin) as origin,
    coalesce(if(populations.open_age = 90, from_triangles.deaths, null), given.deaths) as deaths,
    coalesce(
        if(populations.open_age = 90, one_span_earlier.earlier_death_probability, null),
        given.earlier_death_probability
    ) as earlier_death_probability
from populations
left join origins using (area, sex, start_year, end_year, age)
left join from_triangles using (area, sex, start_year, end_year, age)
left join one_span_earlier using (area, sex, start_year, end_year, age)
left join given using (area, sex, start_year, end_year, age)
