-- Grain: one row per area, series, count, sex and age group as given, with the unknown shared out.
with figures as (
    {{ figures(['population'], by_age=true) }}
),

-- A register that changes its borders counts the same day twice, under the old number and the new.
old_territories as (
    select area, year, min(try_cast(territory as integer))::varchar as territory, true as is_old
    from {{ ref('int_coverage') }}
    where kind = 'population' and date is null and borders is null
    group by area, year
    having count(distinct territory) > 1
),

cells as (
    select
        area, as_of, year,
        coalesce({{ part_of_year('date') }}, 0) as year_fraction,
        borders is not null or is_old is not null as in_old_borders,
        sex,
        {{ age_group_to_110() }},
        max(territory) as territory,
        {{ strict_sum('value') }} as value,
        sum(value) filter (marital_status = 'never_married') as never_married,
        sum(value) filter (marital_status <> 'unknown') as of_known_status,
        bool_or(marital_status not in ('never_married', 'unknown')) as has_other_status
    from figures
    left join old_territories using (area, year, territory)
    group by all
),

spread as (
    {{ spread_unknown('cells', ['area', 'as_of', 'year', 'year_fraction', 'in_old_borders']) }}
)

select
    area, as_of, year, year_fraction, in_old_borders, territory, sex, age, age_width,
    value * factor as population,
    case
        when value = 0 and never_married = 0 then 0
        when bool_or(has_other_status) over whole_count then never_married / nullif(of_known_status, 0)
        -- With no other status listed, the unknown are what a total held beyond the never-married.
        else never_married / nullif(value, 0)
    end as never_married_share,
    factor <> 1 as has_unknown
from spread
window whole_count as (partition by area, as_of, year, year_fraction, in_old_borders, sex)
