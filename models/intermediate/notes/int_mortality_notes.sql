-- Grain: one row per note on how deaths and life tables were derived.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with deaths as (
    select * from {{ ref('int_deaths') }}
),

mortality_rates as (
    select * from {{ ref('mortality_rates') }}
),

table_rows as (
    select * from {{ ref('life_tables') }}
),

settings as (
    select pool_years from {{ ref('stg_settings') }}
),

methods as (
    select distinct area, year, method from deaths
),

old_ages as (
    select area, year, sex, sum(pooled_deaths) as deaths, count(*) filter (pooled_deaths is null) as gaps
    from mortality_rates
    where age >= 80 and sex <> 'total'
    group by all
),

life_tables as (
    select
        area, year, sex,
        count(life_expectancy) filter (age = 0) > 0 as is_known,
        bool_or(method = 'neighbouring_ages') as has_thin_ages,
        bool_or(method = 'kannisto') as has_curve,
        min(pooled_years) as pooled_years,
        max(life_expectancy_upper - life_expectancy_lower) filter (age = 0) as interval_width
    from table_rows
    group by all
),

meanings (method, message) as (
    values
    ('split_square', 'Deaths without a cohort are split into Lexis triangles by regression.'),
    ('split_cohort', 'Deaths by year of birth are halved between the two ages of the cohort.'),
    ('ungrouped', 'Age groups of the deaths are split into single ages by a smooth curve. Each keeps its total.'),
    ('open_age_curve', 'Deaths of the open age group are split by a survival curve fitted to the 20 ages below it.')
)

select area, year, 'deaths' as kind, 'info' as severity, method as code, message
from methods
inner join meanings using (method)
union distinct
select
    area, year, 'life_tables', 'warning', 'life_table_unknown',
    'The life table is NULL: it needs deaths at every age, and a population at every age at both ends of the year.'
from life_tables
where not is_known
union distinct
select
    area, year, 'life_tables', 'info', 'thin_ages',
    'Ages with under {{ thin_exposure() }} person-years take the death rate of their '
    || 'neighbouring ages in the life table.'
from life_tables
where is_known and has_thin_ages
union distinct
select
    area, year, 'life_tables', 'warning', 'old_ages_modelled', case
        when gaps > 0 then 'Missing deaths at old ages are filled by Kannisto''s curve in the life table.'
        else 'With few or no deaths from age 80, the life table''s old ages follow Kannisto''s curve, '
            || 'drawn towards a typical one.'
    end
from life_tables
inner join old_ages using (area, year, sex)
where is_known and has_curve and (deaths < 50 or gaps > 0)
union distinct
select
    area, year, 'life_tables', 'warning', 'life_expectancy_uncertain',
    'Life expectancy is uncertain by more than two years each way. Quote its interval, or set life_table.pool_years.'
from life_tables
where interval_width > 4
union distinct
select
    area, year, 'life_tables', 'info', 'fewer_years_pooled',
    'The life table pools fewer years than asked for, as earlier ones are lacking.'
from life_tables
cross join settings
where is_known and pooled_years < pool_years
