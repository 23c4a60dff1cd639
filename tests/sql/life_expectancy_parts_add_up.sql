-- The age groups' contributions add up to the change in life expectancy at birth.
with changes as (
    select area, sex, start_year, end_year, sum(contribution) as years_gained
    from {{ ref('life_expectancy_changes') }}
    group by all
),

at_birth as (
    select * from {{ ref('life_tables') }}
    where age = 0
)

select changes.*
from changes
inner join at_birth as earlier on (changes.area, changes.sex, start_year) = (earlier.area, earlier.sex, earlier.year)
inner join at_birth as later on (changes.area, changes.sex, end_year) = (later.area, later.sex, later.year)
where abs(later.life_expectancy - earlier.life_expectancy - years_gained) > 1e-8 * greatest(1, abs(years_gained))
