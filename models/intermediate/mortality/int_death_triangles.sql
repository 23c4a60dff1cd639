-- Grain: one row per area, series, year, sex and listed age, with the deaths of both triangles.
-- Deaths of the open group stand apart, as a second method may share them out better.
with groups as (
    select * from {{ ref('int_death_groups') }}
),

births as (
    -- As in the protocol, births by month only ever give shares.
    {{ births_by_sex() }}
    where total_from <> 'births_by_month'
),

single_ages as (
    select
        area, as_of, year, sex, age, shape, is_group, has_unknown,
        is_group and age_width is null as is_open,
        age = group_age and shape = 'upper' as lacks_lower,
        deaths * if(is_group and deaths > 0, share, 1) as deaths
    from (
        select
            * exclude (age),
            age as group_age,
            unnest(range(age, if(is_group, coalesce(age + age_width, 111), age + 1)))::integer as age
        from groups
    )
    left join {{ ref('int_death_shares') }} using (area, as_of, year, sex, age)
),

two_years_of_births as (
    select area, as_of, year, sex, births, earlier_births
    from births
    left join (
        select area, as_of, year + 1 as year, sex, births as earlier_births from births
    ) using (area, as_of, year, sex)
),

infant_mortality as (
    select
        area, as_of, year, sex,
        infant_deaths / nullif(coalesce(earlier_births / 3 + 2 * births / 3, births), 0) as infant_mortality
    from (
        select area, as_of, year, sex, {{ strict_sum('deaths') }} as infant_deaths
        from single_ages
        where age = 0
        group by all
    )
    inner join two_years_of_births using (area, as_of, year, sex)
),

birth_shares as (
    select area, as_of, year as cohort, sex, births / nullif(births + earlier_births, 0) as birth_share
    from two_years_of_births
),

coefficients as (
    select
        coalesce(sex, 'total') as sex,
        age,
        avg(columns('intercept|effect'))
    from (
        select *, unnest(range(first_age, last_age + 1))::integer as age
        from {{ ref('triangle_coefficients') }}
    )
    group by age, rollup (sex)
),

squares as (
    select
        single_ages.*,
        -- The regression was fitted on countries: a town's rate of 0 lies far outside it.
        ln(least(greatest(coalesce(infant_mortality, 0.01), 0.001), 0.5)) as log_infant_mortality,
        intercept + age_effect
        + birth_share_effect * (coalesce(birth_share, 0.5) - 0.5)
        + effect_1918 * (year = 1918)::integer
        + effect_1919 * (year = 1919)::integer
        + (infant_mortality_effect + infant_mortality_age_effect) * log_infant_mortality
        + low_infant_mortality_effect * least(log_infant_mortality - ln(0.01), 0) as fitted_share,
        case
            when age = 110 then 1
            when lacks_lower then 0
            else least(greatest(fitted_share, 0), 1)
        end as lower_share
    from (select *, year - age as cohort from single_ages where shape = 'square' or is_group) as single_ages
    inner join coefficients using (sex, age)
    left join infant_mortality using (area, as_of, year, sex)
    left join birth_shares using (area, as_of, cohort, sex)
),

pieces as (
    select
        area, as_of, year, sex, age, is_open, has_unknown,
        not lacks_lower as has_lower,
        true as has_upper,
        deaths * lower_share as lower_deaths,
        deaths * (1 - lower_share) as upper_deaths,
        case when is_group then 'ungrouped' when age < 110 then 'split_square' end as made_by
    from squares
    union all
    select
        area, as_of, year, sex, age, false, has_unknown,
        shape = 'lower', shape = 'upper',
        if(shape = 'lower', deaths, 0), if(shape = 'upper', deaths, 0), null
    from single_ages
    where shape in ('lower', 'upper') and not is_group
    union all
    -- A cohort's year goes half to the age that it leaves and half to the age that it reaches.
    select
        area, as_of, year, sex, age + reached, false, has_unknown,
        reached = 1, reached = 0,
        if(reached = 1, deaths / 2, 0), if(reached = 0, deaths / 2, 0), 'split_cohort'
    from single_ages
    cross join {{ integers('reached', 0, 1) }}
    where shape = 'cohort'
)

select
    area, as_of, year, sex, age,
    bool_or(has_lower) as has_lower,
    bool_or(has_upper) as has_upper,
    {{ strict_sum('if(is_open, 0, lower_deaths)') }} as lower_deaths,
    {{ strict_sum('if(is_open, 0, upper_deaths)') }} as upper_deaths,
    bool_or(is_open) as is_open,
    {{ strict_sum('if(is_open, lower_deaths, 0)') }} as open_lower_deaths,
    {{ strict_sum('if(is_open, upper_deaths, 0)') }} as open_upper_deaths,
    coalesce(max(made_by), if(bool_or(has_unknown), 'unknown_spread', 'given')) as method
from pieces
group by area, as_of, year, sex, age
