-- Grain: one row per area, sex, age and 1 January that lies between counts at most a year apart.
with counts as (
    select * from {{ ref('int_counts') }}
),

intervals as (
    select * from {{ ref('int_count_intervals') }}
    where method = 'interpolated' and last_estimate > start_year
),

earlier as (
    select area, sex, year as start_year, year_fraction as start_fraction, age, population as before_new_year
    from counts
    where year_fraction > 0
),

later as (
    select area, sex, year as end_year, year_fraction as end_fraction, age, closing_population as after_new_year
    from counts
    where year_fraction > 0
)

select
    area, sex, end_year as year, age, method,
    before_new_year
    + (after_new_year - before_new_year) * (1 - start_fraction) / (1 - start_fraction + end_fraction) as population
from intervals
inner join earlier using (area, sex, start_year, start_fraction)
inner join later using (area, sex, end_year, end_fraction, age)
