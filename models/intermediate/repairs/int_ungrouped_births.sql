-- Grain: one row per area, year with groups of mothers' ages, and age: its share of its group.
with groups as (
    select * from {{ ref('int_fertility_groups') }}
),

women as (
    select area, year, age, lower_exposure + upper_exposure as exposure
    from {{ ref('int_triangles') }}
    where sex = 'female' and age between 12 and 55
),

grouped_years as (
    select distinct area, year, is_count
    from groups
    where age_width > 1 and amount > 0
),

ages as (
    {{ integers('age', 12, 55) }}
),

-- A group of rates needs no women: it keeps its mean rate.
schedules as (
    select
        area, year,
        list({
            'age': age, 'total': amount, 'width': age_width, 'at_risk': if(grouped_years.is_count, exposure, null)
        }) as cells
    from grouped_years
    cross join ages
    left join groups using (area, year, age)
    left join women using (area, year, age)
    group by all
)

select area, year, unnest(birth_shares(cells), recursive := true) from schedules  -- noqa: AL03
