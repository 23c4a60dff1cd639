-- Grain: one row per area, year, sex and age group of first marriages, as given.
with figures as (
    select * from {{ ref('int_area_figures') }}
    where kind = 'marriages'
),

coverage as (
    select * from {{ ref('int_coverage') }}
    where kind = 'marriages'
),

population as (
    select * from {{ ref('int_population') }}
),

counts as (
    select * from {{ ref('int_counts') }}
),

years_by_order as (
    select * from coverage
    where is_by_age and has_first_marriages
),

cells as (
    select
        area, year, sex,
        {{ age_group_to_110() }},
        -- Marriages of unknown order are shared out as the known are. With no later marriages
        -- listed they are what a total held beyond the first ones.
        if(
            bool_or(marriage_order = 'first' and value is null), null,
            coalesce(sum(value) filter (marriage_order = 'first'), 0)
        ) * (1 + coalesce(
            sum(value) filter (marriage_order = 'unknown')
            / nullif(sum(value) filter (marriage_order = 'first') + sum(value) filter (marriage_order = 'later'), 0),
            0
        )) as value
    from figures
    semi join years_by_order using (area, year)
    where sex in ('female', 'male') and marriage_order is not null
    group by all
),

spread as (
    {{ spread_unknown('cells', ['area', 'year']) }}
),

ages_in_groups as (
    select
        area, year, sex, age_width,
        age as group_age,
        value * factor as first_marriages,
        -- "Under 20" starts at 15, and an open group from below 50 ends there.
        greatest(age, if(age + age_width <= 15, 10, 15) * (coalesce(age + age_width, 999) > 10)::integer) as first_age,
        coalesce(age + age_width, if(age < 50, 50, 111)) as end_age,
        unnest(range(first_age, end_age))::integer as age
    from spread
),

ends as (
    {{ integers('is_end', 0, 1) }}
),

year_ends as (
    select
        area, year - is_end as year, sex, age,
        sum(if(is_end = 1, closing_population, population)) / 2 as persons,
        {{ strict_sum('if(is_end = 1, closing_population, population) * if(population = 0, 0, never_married_share)') }}
        / 2 as never_married
    from population
    semi join years_by_order using (area)
    cross join ends
    group by all
    having count(if(is_end = 1, closing_population, population)) = 2
),

mid_year as (
    select
        area, year, sex, age,
        max(population) as persons,
        max(if(population = 0, 0, population * never_married_share)) as never_married
    from counts
    semi join years_by_order using (area)
    where {{ is_mid_year() }}
    group by all
),

mean_population as (
    select
        area, year, sex, age,
        coalesce(year_ends.persons, mid_year.persons) as persons,
        coalesce(year_ends.never_married, mid_year.never_married) as never_married
    from year_ends
    full join mid_year using (area, year, sex, age)
),

exposed as (
    select
        area, year, sex, group_age as age, age_width, first_marriages,
        greatest(least(end_age, 50) - first_age, 0) as years_under_50,
        -- For the mean age: nearly all marriages of an open group are in its first ten years.
        if(age_width is null, least(end_age, first_age + 10), end_age) as usual_end_age,
        (first_age + usual_end_age) / 2 as middle_age,
        avg(persons) filter (ages_in_groups.age < if(age_width is null, first_age + 10, end_age)) as persons_per_age,
        {{ strict_sum('persons') }} as persons,
        {{ strict_sum('never_married') }} as never_married
    from ages_in_groups
    left join mean_population using (area, year, sex, age)
    group by all
),

gaps as (
    select distinct area, year, unnest(sexes_with_absent_rows) as sex, true as has_absent_rows from coverage
)

select
    exposed.*,
    first_marriages / nullif(persons, 0) as first_marriage_rate,
    first_marriages / nullif(never_married, 0) as never_married_rate,
    -- For the totals: a group without persons or marriages adds nothing, and a gap spoils the sum.
    case
        when has_absent_rows then null
        when persons = 0 and first_marriages = 0 then 0
        else first_marriage_rate
    end as summed_rate,
    case
        when has_absent_rows then null
        when never_married = 0 and first_marriages = 0 then 0
        else never_married_rate
    end as summed_never_married_rate,
    if(summed_rate = 0, 0, summed_rate * persons / nullif(persons_per_age, 0)) as marriages_per_person
from exposed
left join gaps using (area, year, sex)
