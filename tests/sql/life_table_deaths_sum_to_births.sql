-- All 100,000 who are born die, and their person-years give life expectancy at birth.
select area, year, sex
from {{ ref('life_tables') }}
group by area, year, sex
having abs(sum(survivors * death_probability) - 100000) > 1e-6
    or abs(sum(person_years) / 100000 - max(life_expectancy) filter (age = 0)) > 1e-9
