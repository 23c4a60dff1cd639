-- Grain: one row per area, scenario, year, sex and five-year group up to 110, observed or projected.
with observed as (
    select area as series, year, sex, age, population from {{ ref('int_population') }}
),

projected as (
    select * from {{ ref('projection') }}
),

histories as (
    select * from {{ ref('int_ageing_histories') }}
),

observed_groups as (
    select series, year, sex, {{ five_year_groups() }}
    from observed
    group by all
),

groups as (
    select area, scenario, year, sex, scenario = '' as may_start_span, age, population, years_lived
    from observed_groups
    inner join histories using (series)
    where year >= first_year and year < base_year
    union all
    select area, scenario, year, sex, true as may_start_span, {{ five_year_groups() }}
    from projected
    group by all
),

years_with_gaps as (
    select area, scenario, year, sex
    from groups
    where population is null
)

select * from groups anti join years_with_gaps using (area, scenario, year, sex)
