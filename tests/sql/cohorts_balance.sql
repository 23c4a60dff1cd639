-- The cohorts' net migration adds up to the growth that births and deaths do not explain.
with cohorts as (
    select area, year, {{ strict_sum('net_migration') }} as of_cohorts
    from {{ ref('net_migration') }}
    group by area, year
    having count(distinct sex) = 2
)

select *
from cohorts
inner join {{ ref('yearly_indicators') }} using (area, year)
where abs(of_cohorts - net_migration) > 1e-6 + 1e-10 * population
