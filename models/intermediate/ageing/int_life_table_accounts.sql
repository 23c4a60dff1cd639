-- Grain: one row per area, sex, span and group at its end, for areas with given life tables.
-- Each cohort is carried through the span's five-year steps by the ratios of L(x) of a table in each.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'life_table' and age is not null and sex in ('female', 'male')
),

population as (
    select area, sex, year, age, population from {{ ref('int_ageing_groups') }}
    where scenario = ''
),

births as (
    select * from {{ ref('int_births_by_sex') }}
),

span_lengths as (
    select unnest(ageing_spans) as span from {{ ref('stg_settings') }}
),

open_ages as (
    select area, least(min(age), 90) // 5 * 5 as open_age from figures
    where age_width is null
    group by area
),

table_groups as (
    select
        area, sex, year, open_age,
        least(age // 5 * 5, open_age) as first_age,
        sum(value) as person_years
    from figures
    inner join open_ages using (area)
    group by area, sex, year, open_age, first_age
    having count(value) = count(*)
        and if(first_age = open_age, bool_or(age_width is null), sum(age_width) = 5 and min(age) = first_age)
),

-- The chance of living through a step into a group. The radix is the power of ten that L(0-4) shows.
ratios as (
    select
        area, sex, year, open_age, first_age,
        person_years / nullif(case first_age
            when 0 then 5 * 10 ** round(log10(greatest(person_years, 1e-9) / 5))
            when open_age then person_years + lag(person_years) over by_age
            else lag(person_years) over by_age
        end, 0) as ratio
    from table_groups
    window by_age as (partition by area, sex, year order by first_age)
    qualify count(*) over (partition by area, sex, year) = open_age // 5 + 1
),

step_years as (
    {{ integers('years_in', 0, 4) }}
),

step_ratios as (
    select area, sex, year - years_in as step_year, first_age as age_reached, avg(ratio) as ratio
    from ratios
    cross join step_years
    where ratio <= 1
    group by all
),

step_births as (
    select area, sex, year - years_in as step_year, sum(births) as births
    from births
    semi join open_ages using (area)
    cross join step_years
    group by all
    having count(births) = 5
),

counts as (
    select area, sex, year as start_year, least(age, open_age) as start_age, sum(population) as population
    from population
    inner join open_ages using (area)
    group by all
),

-- Those born in the span start at an age below 0.
cohorts as (
    select area, sex, start_year, span, open_age, unnest(range(-span, open_age + 5, 5))::integer as start_age
    from counts
    inner join open_ages using (area)
    cross join span_lengths
    where counts.start_age = 0 and span <= open_age
),

steps as (
    select *, unnest(range(greatest(-start_age - 5, 0), span, 5))::integer as years_in from cohorts
),

survival as (
    select
        steps.area, steps.sex, start_year, span, open_age, start_age,
        start_year - start_age - 5 as step_year,
        if(count(own.ratio) = count(*), product(own.ratio), null) as surviving,
        if(count(earlier.ratio) = count(*), product(earlier.ratio), null) as surviving_earlier
    from steps
    left join step_ratios as own
        on (steps.area, steps.sex, start_year + years_in, least(start_age + years_in + 5, open_age))
            = (own.area, own.sex, own.step_year, own.age_reached)
    left join step_ratios as earlier
        on (steps.area, steps.sex, start_year + years_in - span, least(start_age + years_in + 5, open_age))
            = (earlier.area, earlier.sex, earlier.step_year, earlier.age_reached)
    group by all
),

origins as (
    select survival.*, if(start_age < 0, births, population) as origin
    from survival
    left join counts using (area, sex, start_year, start_age)
    left join step_births using (area, sex, step_year)
),

whole_spans as (
    select area, sex, start_year, span from survival
    group by all
    having count(surviving) = count(*)
)

select
    area, sex, start_year,
    start_year + span as end_year,
    least(start_age + span, open_age) as age,
    max(origin) filter (start_age < 0) as births,
    {{ strict_sum('origin * (1 - surviving_earlier)') }} / nullif(sum(origin), 0) as earlier_death_probability,
    {{ strict_sum('origin * (1 - surviving)') }} as deaths,
    open_age
from origins
semi join whole_spans using (area, sex, start_year, span)
group by area, sex, start_year, end_year, age, open_age
