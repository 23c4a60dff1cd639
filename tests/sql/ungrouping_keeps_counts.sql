-- Single ages add up to the group that they were split from.
with given as (
    select * from {{ ref('int_given_counts') }}
),

ungrouped as (
    select * from {{ ref('int_ungrouped_counts') }}
)

select area, year, year_fraction, in_old_borders, sex, group_age
from given
inner join ungrouped using (area, year, year_fraction, in_old_borders, sex, age)
group by all
having abs(sum(ungrouped_population) - any_value(group_population)) > 1e-6 + 1e-9 * any_value(group_population)
