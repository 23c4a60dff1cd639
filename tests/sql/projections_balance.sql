-- Each projected year's population, births, deaths and migration give the next year's population.
select area, scenario, year
from {{ ref('projection_indicators') }}
window by_year as (partition by area, scenario order by year)
qualify
    abs(population + births - deaths + net_migration - lead(population) over by_year)
    > 1e-9 * (population + births + 1)
