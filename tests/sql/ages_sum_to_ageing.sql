-- The groups' parts add up to the rise of the mean age.
select area, sex, start_year, end_year
from {{ ref('ageing_by_age') }} as groups
inner join {{ ref('ageing_factors') }} using (area, sex, start_year, end_year)
group by area, sex, start_year, end_year
having abs(sum(groups.ageing) - any_value(end_mean_age - start_mean_age)) > 1e-9
