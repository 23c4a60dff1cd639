-- Grain: one row per area, year, sex and law.
with laws as (
    select * from {{ ref('int_mortality_laws') }}
)

select area, year, sex, law, parameters, rmse, all_ages_rmse, converged
from laws
order by area, year, sex, law
