-- Grain: one row per area, series, year, sex and age, with both sexes together too.

with squares as (
    select * from {{ ref('int_squares') }}
),

curves as (
    select * from {{ ref('int_kannisto') }}
),

-- The curve takes over, for both sexes, where either has 100 deaths or fewer.
smoothing_ages as (
    select area, as_of, year, least(min(age) filter (pooled_deaths <= 100), 95) as smoothing_age
    from squares
    where age between 80 and 95
    group by all
),

-- One death among a handful of people would end a life table, so such an age borrows from its
-- neighbours: five years each way, or ten if those are empty too.
thin_ages as (
    select
        area, as_of, year, sex, thin.age,
        coalesce(
            {{ exact_sum('if(abs(near.age - thin.age) <= 5, near.pooled_deaths, 0)') }}
            / nullif({{ exact_sum('if(abs(near.age - thin.age) <= 5, near.pooled_exposure, 0)') }}, 0),
            {{ exact_sum('near.pooled_deaths') }} / nullif({{ exact_sum('near.pooled_exposure') }}, 0)
        ) as neighbours_rate
    from (
        select area, as_of, year, sex, age, unnest(range(age - 10, age + 11))::integer as near_age
        from squares
        where pooled_exposure < {{ thin_exposure() }} and pooled_deaths is not null and age < 80
    ) as thin
    inner join (
        select *, age as near_age from squares where pooled_deaths + pooled_exposure is not null
    ) as near using (area, as_of, year, sex, near_age)
    group by area, as_of, year, sex, thin.age
),

by_sex as (
    select
        squares.*,
        female_weight,
        case
            when age >= smoothing_age or (age >= 80 and pooled_exposure < {{ thin_exposure() }}) then 'kannisto'
            when thin_ages.age is not null then 'neighbouring_ages'
            else 'observed'
        end as method,
        case method
            when 'kannisto' then fitted_death_rate
            when 'neighbouring_ages' then neighbours_rate
            else pooled_deaths / nullif(pooled_exposure, 0)
        end as smoothed_death_rate
    from squares
    inner join smoothing_ages using (area, as_of, year)
    left join curves using (area, as_of, year, sex, age)
    left join thin_ages using (area, as_of, year, sex, age)
),

both_sexes as (
    select
        area, as_of, year, 'total' as sex, age,
        women.deaths + men.deaths as deaths,
        women.exposure + men.exposure as exposure,
        women.pooled_deaths + men.pooled_deaths as pooled_deaths,
        women.pooled_exposure + men.pooled_exposure as pooled_exposure,
        least(women.pooled_years, men.pooled_years) as pooled_years,
        if(women.method = 'observed', men.method, women.method) as method,
        case
            when women.method = 'kannisto' then women.female_weight
            when women.pooled_exposure + men.pooled_exposure = 0 then 0.5
            else women.pooled_exposure / (women.pooled_exposure + men.pooled_exposure)
        end as weight,
        weight * women.smoothed_death_rate + (1 - weight) * men.smoothed_death_rate as smoothed_death_rate
    from (select * from by_sex where sex = 'female') as women
    inner join (select * from by_sex where sex = 'male') as men using (area, as_of, year, age)
    where as_of = {{ all_data() }}
)

select * exclude (female_weight) from by_sex
union all by name
select * exclude (weight) from both_sexes
