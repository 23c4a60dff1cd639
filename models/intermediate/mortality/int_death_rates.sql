-- Grain: one row per area, year with deaths, sex and age.
with squares as (
    select area, year, sex, age, lower_deaths + upper_deaths as deaths, lower_exposure + upper_exposure as exposure
    from {{ ref('int_triangles') }}
    where has_deaths
),

pool_offsets as (
    select unnest(range(1, pool_years))::integer as years_back from {{ ref('stg_settings') }}
),

-- A pool ends in the table's year, so that no table waits for, or sees, a later one.
earlier_years as (
    select
        area, year + years_back as year, sex, age,
        count(*)::integer as earlier_years,
        {{ exact_sum('deaths') }} as earlier_deaths,
        {{ exact_sum('exposure') }} as earlier_exposure
    from squares
    cross join pool_offsets
    where deaths + exposure is not null
    group by all
),

pooled as (
    select
        squares.*,
        deaths + coalesce(earlier_deaths, 0) as pooled_deaths,
        exposure + coalesce(earlier_exposure, 0) as pooled_exposure,
        1 + coalesce(earlier_years, 0) as pooled_years
    from squares
    left join earlier_years using (area, year, sex, age)
),

old_ages as (
    select area, year, sex, list({ 'age': age, 'deaths': pooled_deaths, 'exposure': pooled_exposure }) as cells
    from pooled
    where age >= 80
    group by all
),

curves as (
    select area, year, sex, unnest(kannisto_curve(cells), recursive := true) from old_ages  -- noqa: AL03
),

-- The curve takes over, for both sexes, where either has 100 deaths or fewer.
smoothing_ages as (
    select area, year, least(min(age) filter (pooled_deaths <= 100), 95) as smoothing_age
    from pooled
    where age between 80 and 95
    group by all
),

thin_ages as (
    select area, year, sex, age, unnest(range(age - 10, age + 11))::integer as near_age
    from pooled
    where pooled_exposure < {{ thin_exposure() }} and pooled_deaths is not null and age < 80
),

neighbours as (
    select area, year, sex, age as near_age, pooled_deaths, pooled_exposure
    from pooled
    where pooled_deaths + pooled_exposure is not null
),

-- One death among a handful of people would end a life table, so such an age borrows from its
-- neighbours: five years each way, or ten if those are empty too.
borrowed as (
    select
        area, year, sex, age,
        coalesce(
            {{ exact_sum('if(abs(near_age - age) <= 5, pooled_deaths, 0)') }}
            / nullif({{ exact_sum('if(abs(near_age - age) <= 5, pooled_exposure, 0)') }}, 0),
            {{ exact_sum('pooled_deaths') }} / nullif({{ exact_sum('pooled_exposure') }}, 0)
        ) as neighbours_rate
    from thin_ages
    inner join neighbours using (area, year, sex, near_age)
    group by area, year, sex, age
)

select
    pooled.*,
    case
        when age >= smoothing_age or (age >= 80 and pooled_exposure < {{ thin_exposure() }}) then 'kannisto'
        when borrowed.age is not null then 'neighbouring_ages'
        else 'observed'
    end as method,
    case method
        when 'kannisto' then fitted_rate
        when 'neighbouring_ages' then neighbours_rate
        else pooled_deaths / nullif(pooled_exposure, 0)
    end as smoothed_death_rate
from pooled
inner join smoothing_ages using (area, year)
left join curves using (area, year, sex, age)
left join borrowed using (area, year, sex, age)
