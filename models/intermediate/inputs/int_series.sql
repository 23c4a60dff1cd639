-- Grain: one row per area and `as_of`, the year from which a series sees nothing.
-- `last_year` is the 1 January up to which its population may be carried forward.
select area, {{ all_data() }} as as_of, max(latest_year) as last_year
from {{ ref('int_coverage') }}
left join (select distinct area, latest_year from {{ ref('int_base_years') }}) using (area)
group by area
union all
select area, as_of, base_year
from {{ ref('int_base_years') }}
where as_of <> {{ all_data() }}
