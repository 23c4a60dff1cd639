-- Grain: one row per area, kind and year; for population, per count.
with areas as (
    select * from {{ ref('areas') }}
),

given as (
    select * from {{ ref('stg_figures') }}
),

summed as (
    select * from {{ ref('int_summed_figures') }}
),

missing_ages as (
    select * from {{ ref('int_missing_ages') }}
),

settings as (
    select absent_rows_are_zero from {{ ref('stg_settings') }}
),

figures as (
    {{ every_figure('areas', 'given', 'summed', 'missing_ages') }}
),

by_sex as (
    select
        area, kind, year, date, borders, territory, sex,
        {{ exact_sum('value') }} as given,
        sum(value) filter (age is null) as of_unknown_age,
        count(*) filter ({{ is_missing_cell() }}) as missing_cells,
        min(age) as first_age,
        max(age) as last_age,
        min(age) filter (age_width is null) as open_age,
        max(age_width) filter (cohort is null) as widest_group,
        count(*) filter (cohort is null and age < 110) > 0 as has_squares,
        bool_or(source = 'census') as is_census,
        bool_or(marital_status = 'never_married') as has_never_married,
        bool_or(marital_status is distinct from 'never_married') as has_other_persons,
        bool_or(marriage_order = 'first') as has_first_marriages,
        -- One bit for each age under 100 that has a row. Adding the lowest bit clears an
        -- unbroken run of them, so whatever is left lies beyond a gap.
        bit_or(
            (1::hugeint << least(age + age_width, 100)) - (1::hugeint << least(age, 100))
        ) filter (age is not null) as listed_ages,
        sex <> 'unknown' and (listed_ages + (listed_ages & -listed_ages)) & listed_ages <> 0
        and not any_value(absent_rows_are_zero) as has_gap
    from figures
    cross join settings
    where kind not in ('areas', 'cohort_accounts', 'deaths_by_week', 'deaths_by_month', 'life_table')
    group by area, kind, year, date, borders, territory, sex
),

whole as (
    select
        area, kind, year, date, borders, territory,
        {{ exact_sum('given') }} as given,
        coalesce(sum(of_unknown_age), 0) as of_unknown_age,
        coalesce(sum(given) filter (sex = 'unknown'), 0) as of_unknown_sex,
        count(*) filter (sex in ('female', 'male')) as sexes,
        bool_or(coalesce(sex, 'total') = 'total') as has_unsexed,
        sum(missing_cells)::integer as missing_cells,
        coalesce(bool_or(has_gap), false) as has_absent_rows,
        coalesce(list_sort(list(sex) filter (has_gap)), []) as sexes_with_absent_rows,
        min(first_age) as first_age,
        max(last_age) as last_age,
        min(open_age) filter (sex <> 'unknown') as open_age,
        max(widest_group) as widest_group,
        bool_or(has_squares) as has_squares,
        coalesce(bool_or(is_census), false) as is_census,
        coalesce(bool_or(has_never_married), false) as has_never_married,
        not bool_or(has_other_persons) as is_never_married_only,
        coalesce(bool_or(has_first_marriages), false) as has_first_marriages
    from by_sex
    group by area, kind, year, date, borders, territory
)

select
    *,
    -- Below this, an open group holds too many ages for any method to tell them apart.
    coalesce(
        last_age > 0 and coalesce(open_age, 999) >= if(kind in ('population', 'deaths'), 45, 1),
        false
    )
    -- A staff's year without deaths has none at any age.
    or coalesce(
        kind = 'deaths' and given = 0 and open_age = 0
        and min(first_age) filter (kind = 'population') over (partition by area) > 0,
        false
    ) as is_by_age,
    if(missing_cells = 0 and not has_absent_rows and (sexes = 2 or has_unsexed), given, null) as total
from whole
