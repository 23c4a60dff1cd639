-- Grain: one row per area, year and group of mothers' ages: 12-14, 15-19 and so on to 50-55.
with fertility_rates as (
    select * from {{ ref('fertility_rates') }}
),

years_of_given_rates as (
    select distinct area, year, true as is_given_as_rates from {{ ref('int_fertility_groups') }}
    where not is_count
),

groups as (
    select
        area, year,
        greatest(least(age // 5 * 5, 50), 12) as first_age,
        count(*)::integer as age_width,
        {{ strict_sum('births') }} as group_births,
        {{ strict_sum('exposure') }} as group_exposure,
        {{ strict_sum('fertility_rate') }} / count(*) as mean_rate,
        {{ strict_sum('summed_rate') }} as part_of_total_fertility
    from fertility_rates
    group by all
)

select
    area, year, first_age as age, age_width, group_births as births, group_exposure as exposure,
    -- A rate that was given for the group comes back as it was.
    if(is_given_as_rates, mean_rate, group_births / nullif(group_exposure, 0)) as fertility_rate,
    part_of_total_fertility
from groups
left join years_of_given_rates using (area, year)
order by area, year, age
