-- Grain: one row per area, year and sex.
with population as (
    {{ from_all_data(ref('int_population')) }}
)

select *
from ({{ age_structure('population', ['area', 'year']) }})
order by area, year, sex
