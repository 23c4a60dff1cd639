-- The age groups' contributions add up to the gap in life expectancy at birth.
with gaps as (
    select
        area, year, sex,
        if(compared_with = 'parent', parent, area) as other_area,
        if(compared_with = 'parent', sex, compared_with) as other_sex,
        sum(contribution) as gap
    from {{ ref('life_expectancy_gaps') }}
    inner join {{ ref('areas') }} using (area)
    group by all
),

at_birth as (
    select * from {{ ref('abridged_life_tables') }}
    where age = 0
)

select gaps.*
from gaps
inner join at_birth as own using (area, year, sex)
inner join at_birth as other on (other_area, gaps.year, other_sex) = (other.area, other.year, other.sex)
where abs(own.life_expectancy - other.life_expectancy - gap) > 1e-8 * greatest(1, abs(gap))
