-- Grain: one row per area, year, sex and law.
select area, year, sex, law, parameters, rmse, all_ages_rmse, converged
from {{ ref('int_mortality_laws') }}
order by area, year, sex, law
