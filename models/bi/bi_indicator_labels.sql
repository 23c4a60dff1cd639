-- Grain: one row per indicator.
-- It reads the columns of {{ ref('yearly_indicators') }}, {{ ref('age_structure') }} and {{ ref('reproduction') }}.
with described as (
    select column_name as indicator, table_name as mart, comment as definition
    from duckdb_columns()
    where database_name = current_database() and schema_name = 'main' and data_type = 'DOUBLE'
        and table_name in ('yearly_indicators', 'age_structure', 'reproduction')
    qualify row_number() over (partition by column_name order by table_name desc) = 1
),

with_units as (
    select
        *,
        regexp_replace(
            regexp_replace(indicator, '(\d)_(\d)', '\1-\2'), '_(female|male|total|lower|upper)$', ', \1'
        ) as words,
        case
            when definition ilike '%from 0 to 1%' then 'share, 0 to 1'
            when regexp_matches(definition, '(?i)in years|^years') then 'years'
            when regexp_matches(definition, ' per [\d,]+') then regexp_extract(definition, 'per [\d,]*\d')
            when regexp_matches(definition, '^Persons .* per person|ratio of') then 'ratio'
            when definition like '% per %'
                then lower(regexp_extract(definition, '^.*? per (newborn )?[a-z-]+'))
            when definition ilike '%persons%' then 'persons'
            when definition ilike 'number of%' then 'number'
        end as unit
    from described
)

select
    indicator,
    upper(left(words, 1)) || replace(replace(substr(words, 2), '_plus', '+'), '_', ' ') as label,
    unit, definition,
    -- A move between two areas is a migrant of each, and none of both together.
    coalesce(unit in ('persons', 'number'), false) and indicator not in ('immigration', 'emigration') as is_additive,
    mart
from with_units
order by indicator
