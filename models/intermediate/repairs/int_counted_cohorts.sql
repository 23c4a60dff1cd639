-- Grain: one row per area, sex, cohort and count that an estimate along cohorts starts or ends with.
with counts as (
    select * from {{ ref('int_counts') }}
),

intervals as (
    select * from {{ ref('int_count_intervals') }}
),

needed as (
    select area, sex, start_year as year, start_fraction as year_fraction
    from intervals
    where (method in ('intercensal', 'carried_forward') and last_estimate > start_year)
        or (is_first and start_fraction > 0)
    union
    select area, sex, end_year as year, end_fraction as year_fraction
    from intervals
    where method = 'intercensal'
),

birthdays as (
    {{ integers('birthday_to_come', 0, 1) }}
),

-- Of those aged x, the part `year_fraction` have had this year's birthday.
parts as (
    select
        *,
        year - age - birthday_to_come as cohort,
        if(birthday_to_come = 1, 1 - year_fraction, year_fraction) as part
    from counts
    semi join needed using (area, sex, year, year_fraction)
    cross join birthdays
    where part > 0
)

select
    area, sex, year, year_fraction, cohort,
    {{ strict_sum('population * part') }} as counted,
    {{ strict_sum('closing_population * part') }} as closing_count
from parts
group by area, sex, year, year_fraction, cohort
