-- Single ages add up to the count that they were split from.
with counts as (
    select area, as_of, year, year_fraction, sex, {{ strict_sum('population') }} as of_groups
    from {{ ref('int_count_groups') }}
    where not in_old_borders
    group by all
),

single_ages as (
    select area, as_of, year, year_fraction, sex, {{ strict_sum('population') }} as of_ages
    from {{ ref('int_counts') }}
    group by all
)

select *
from counts
inner join single_ages using (area, as_of, year, year_fraction, sex)
where abs(of_ages - of_groups) > 1e-6 + 1e-9 * of_groups
