-- Grain: one row per area and year. Totals by age outrank those as given: they know of every gap.
with coverage as (
    select * from {{ ref('int_coverage') }}
),

population_by_age as (
    select
        area, year,
        {{ both_sexes('population') }} as population,
        {{ both_sexes('closing_population') }} as closing_population,
        sum(population) filter (age = 0) as infants,
        bool_or(method = 'carried_without_migration') as is_taken_as_closed
    from ({{ from_all_data(ref('int_population')) }})
    group by area, year
),

population_as_given as (
    select
        area, year,
        max(total) filter (borders is null) as population,
        coalesce(max(total) filter (borders is not null), max(total)) as closing_population,
        false as is_taken_as_closed
    from coverage
    where kind = 'population' and date is null
    group by area, year
),

counts as (
    select area, year + {{ part_of_year('date') }} as time, total
    from coverage
    where kind = 'population' and date is not null and not is_by_age
),

-- Totals at mid-year, without ages, are joined by a straight line.
interpolated_totals as (
    select
        area,
        ceil(time)::integer as year,
        total + (next_total - total) * (year - time) / (next_time - time) as population,
        population as closing_population,
        false as is_taken_as_closed
    from (
        select *, lead(time) over in_time as next_time, lead(total) over in_time as next_total
        from counts
        window in_time as (partition by area order by time)
    )
    where next_time - time < 1.01 and next_time > year
),

populations as (
    select *
    from (
        select *, 1 as preference from population_by_age
        union all by name
        select *, 2 as preference from population_as_given
        union all by name
        select *, 3 as preference from interpolated_totals
    )
    qualify row_number() over (partition by area, year order by population is null, preference) = 1
),

deaths_by_age as (
    select
        area, year,
        {{ both_sexes('lower_deaths + upper_deaths') }} as deaths,
        sum(lower_deaths) filter (age = 0) as newborn_deaths
    from ({{ from_all_data(ref('int_deaths')) }})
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
    area, year, populations.population,
    births.total as births,
    coalesce(deaths_by_age.deaths, given_deaths) as deaths,
    -- Without births on record, as for a staff, none were born if none died or is left.
    coalesce(births.total, if(next_year.infants + newborn_deaths = 0, 0, null)) as newborn,
    if(
        next_year.is_taken_as_closed, null,
        {{ without_rounding_noise(
            'next_year.closing_population - populations.population - newborn'
            ' + coalesce(deaths_by_age.deaths, given_deaths)'
        ) }}
    ) as net_migration,
    next_year.population - next_year.closing_population as territorial_change,
    coalesce((populations.population + next_year.closing_population) / 2, mid_year_population) as mean_population,
    immigration, emigration, marriages, divorces
from events
full join populations using (area, year)
left join (select * replace (year - 1 as year) from populations) as next_year using (area, year)
left join ({{ from_all_data(ref('int_births')) }}) as births using (area, year)
left join deaths_by_age using (area, year)
left join {{ ref('int_marriages') }} using (area, year)
