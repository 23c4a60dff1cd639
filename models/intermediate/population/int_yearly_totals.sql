-- Grain: one row per area and year. Totals by age outrank those as given: they know of every gap.
with coverage as (
    select * from {{ ref('int_coverage') }}
),

population as (
    select * from {{ ref('int_population') }}
),

deaths as (
    select * from {{ ref('int_deaths') }}
),

births as (
    select area, year, total as births from {{ ref('int_births') }}
),

marriages as (
    select * from {{ ref('int_marriages') }}
),

areas as (
    select * from {{ ref('areas') }}
),

counts_without_ages as (
    select
        area, total,
        year + {{ part_of_year('date') }} as moment,
        lead(moment) over in_time as next_moment,
        lead(total) over in_time as next_total
    from coverage
    where kind = 'population' and date is not null and not is_by_age
    window in_time as (partition by area order by year, date)
),

candidates as (
    select
        area, year,
        1 as preference,
        {{ both_sexes('population') }} as population,
        {{ both_sexes('closing_population') }} as closing_population,
        sum(population) filter (age = 0) as infants,
        bool_or(method = 'carried_without_migration') as is_taken_as_closed
    from population
    semi join areas using (area)
    group by area, year
    union all by name
    select
        area, year,
        2 as preference,
        max(total) filter (borders is null) as population,
        coalesce(max(total) filter (borders is not null), max(total)) as closing_population
    from coverage
    where kind = 'population' and date is null
    group by area, year
    union all by name
    -- Totals at mid-year, without ages, are joined by a straight line.
    select
        area,
        ceil(moment)::integer as year,
        3 as preference,
        total + (next_total - total) * (year - moment) / (next_moment - moment) as population,
        population as closing_population
    from counts_without_ages
    where next_moment - moment < 1.01 and next_moment > year
),

starts as (
    select *
    from candidates
    qualify row_number() over (partition by area, year order by population is null, preference) = 1
),

ends as (
    select * replace (year - 1 as year) from starts
),

deaths_by_age as (
    select
        area, year,
        {{ both_sexes('lower_deaths + upper_deaths') }} as summed_deaths,
        sum(lower_deaths) filter (age = 0) as newborn_deaths
    from deaths
    group by area, year
),

events as (
    select
        area, year,
        max(total) filter (kind = 'deaths' and (not is_by_age or missing_cells = 0 and first_age = 0)) as given_deaths,
        max(total) filter (kind = 'immigration') as immigration,
        max(total) filter (kind = 'emigration') as emigration,
        max(total) filter (kind = 'divorces') as divorces,
        max(total) filter (
            kind = 'population' and month(date) * 100 + day(date) between 625 and 708
        ) as mid_year_population
    from coverage
    group by area, year
)

select
    area, year, starts.population, births,
    coalesce(summed_deaths, given_deaths) as deaths,
    -- Without births on record, as for a staff, none were born if none died or is left.
    coalesce(births, if(ends.infants + newborn_deaths = 0, 0, null)) as newborn,
    if(
        ends.is_taken_as_closed, null,
        {{ without_rounding_noise('ends.closing_population - starts.population - newborn + deaths') }}
    ) as net_migration,
    ends.population - ends.closing_population as territorial_change,
    coalesce((starts.population + ends.closing_population) / 2, mid_year_population) as mean_population,
    if(ends.is_taken_as_closed, null, ends.closing_population - starts.population) as growth,
    immigration, emigration, marriages, divorces
from events
full join starts using (area, year)
left join ends using (area, year)
left join births using (area, year)
left join deaths_by_age using (area, year)
left join marriages using (area, year)
