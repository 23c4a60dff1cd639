-- Grain: one row per area, year, sex and listed age, in the years whose deaths are not all given by
-- Lexis triangle. The open group's deaths stand apart, as int_open_age_deaths may share them out better.
with given_deaths as (
    select * from {{ ref('int_given_deaths') }}
),

given_counts as (
    select * from {{ ref('int_given_counts') }}
    where not in_old_borders
),

ungrouped_counts as (
    select * from {{ ref('int_ungrouped_counts') }}
),

yearly_births as (
    select * from {{ ref('int_births') }}
),

coefficients_by_group as (
    select * from {{ ref('triangle_coefficients') }}
),

years_to_split as (
    select area, year, sex, min(age) filter (is_group and deaths > 0) as first_group
    from given_deaths
    group by all
    having bool_or(is_group or shape not in ('lower', 'upper'))
),

-- Step 1: groups into single ages. The counts at the year's ends and within it show the cohorts' sizes.
counts as (
    select
        area, sex, age,
        coalesce(population, ungrouped_population) as population,
        unnest(if(year_fraction = 0, [year - 1, year], [year])) as year
    from given_counts
    left join ungrouped_counts using (area, year, year_fraction, in_old_borders, sex, age)
),

at_risk as (
    select area, year, sex, age, {{ exact_sum('population') }} / count(*) as at_risk
    from counts
    inner join years_to_split using (area, year, sex)
    where age >= first_group - 10
    group by all
),

groups as (
    select
        area, year, sex, age,
        max(if(is_group, coalesce(age_width, 111 - age), 1)) as width,
        {{ strict_sum('deaths') }} as total
    from given_deaths
    inner join years_to_split using (area, year, sex)
    where age >= first_group - 10
    group by area, year, sex, age
),

schedules as (
    select area, year, sex, list({ 'age': age, 'total': total, 'width': width, 'at_risk': at_risk }) as cells
    from groups
    full join at_risk using (area, year, sex, age)
    group by all
),

shares as (
    select area, year, sex, unnest(death_shares(cells), recursive := true) from schedules  -- noqa: AL03
),

listed as (
    select
        * exclude (age),
        age as group_age,
        unnest(range(age, if(is_group, coalesce(age + age_width, 111), age + 1)))::integer as age
    from given_deaths
    semi join years_to_split using (area, year, sex)
),

single_ages as (
    select
        area, year, sex, age, shape, is_group, has_unknown,
        year - age as cohort,
        is_group and age_width is null as is_open,
        age = group_age and shape = 'upper' as lacks_lower,
        deaths * if(is_group and deaths > 0, share, 1) as deaths
    from listed
    left join shares using (area, year, sex, age)
),

-- Step 2: squares into triangles, by regression on infant mortality and the two cohorts' births.
births as (
    select area, year, sex, births
    from yearly_births
    unpivot (births for sex in (female, male, total))
    -- As in the protocol, births by month only ever give shares.
    where total_from <> 'births_by_month'
),

earlier_births as (
    select area, year + 1 as year, sex, births as earlier_births from births
),

birth_shares as (
    select area, year as cohort, sex, births / nullif(births + earlier_births, 0) as birth_share
    from births
    inner join earlier_births using (area, year, sex)
),

infant_mortality as (
    select
        area, year, sex,
        {{ strict_sum('deaths') }}
        / nullif(any_value(coalesce(earlier_births / 3 + 2 * births / 3, births)), 0) as infant_mortality
    from single_ages
    inner join births using (area, year, sex)
    left join earlier_births using (area, year, sex)
    where age = 0
    group by area, year, sex
),

coefficients_by_age as (
    select *, unnest(range(first_age, last_age + 1))::integer as age from coefficients_by_group
),

coefficients as (
    select coalesce(sex, 'total') as sex, age, avg(columns('intercept|effect'))  -- noqa: AL03
    from coefficients_by_age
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
    from single_ages
    inner join coefficients using (sex, age)
    left join infant_mortality using (area, year, sex)
    left join birth_shares using (area, cohort, sex)
    where shape = 'square' or is_group
),

birthdays as (
    {{ integers('reached', 0, 1) }}
),

pieces as (
    select
        area, year, sex, age, is_open, has_unknown,
        not lacks_lower as has_lower,
        true as has_upper,
        deaths * lower_share as lower_deaths,
        deaths * (1 - lower_share) as upper_deaths,
        if(is_group, 'ungrouped', 'split_square') as made_by
    from squares
    union all by name
    select area, year, sex, age, is_open, has_unknown, {{ in_its_triangle('shape', 'age', 'deaths') }}
    from single_ages
    where shape in ('lower', 'upper') and not is_group
    union all by name
    -- Step 3: a cohort's year goes half to the age that it leaves and half to the age that it reaches.
    select
        area, year, sex, age + reached as age, is_open, has_unknown,
        reached = 1 as has_lower,
        reached = 0 as has_upper,
        if(reached = 1, deaths / 2, 0) as lower_deaths,
        if(reached = 0, deaths / 2, 0) as upper_deaths,
        'split_cohort' as made_by
    from single_ages
    cross join birthdays
    where shape = 'cohort'
)

select
    area, year, sex, age,
    bool_or(has_lower) as has_lower,
    bool_or(has_upper) as has_upper,
    {{ strict_sum('if(is_open, 0, lower_deaths)') }} as lower_deaths,
    {{ strict_sum('if(is_open, 0, upper_deaths)') }} as upper_deaths,
    bool_or(is_open) as is_open,
    {{ strict_sum('if(is_open, lower_deaths, 0)') }} as open_lower_deaths,
    {{ strict_sum('if(is_open, upper_deaths, 0)') }} as open_upper_deaths,
    coalesce(max(made_by), if(bool_or(has_unknown), 'unknown_spread', 'given')) as method
from pieces
group by area, year, sex, age
