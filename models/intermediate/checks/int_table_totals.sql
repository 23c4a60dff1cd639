-- Grain: one row per area, kind, year, day and sex, and for both sexes (`all`), of the tables that are
-- whole but for a few suppressed cells.
with figures as (
    select * from {{ ref('int_area_figures') }}
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

-- A register that changes its borders counts the same day twice.
whole_tables as (
    select area, kind, year, date, territory, sexes = 2 or has_unsexed as has_everyone
    from coverage
    where borders is null and missing_cells <= 3 and given is not null
    qualify row_number() over (partition by area, kind, year, date order by territory desc) = 1
),

by_sex as (
    select
        area, kind, year, figures.date, sex, has_everyone,
        sum(value) as total,
        sum(value) filter (age >= 70) as from_age_70,
        -- Sums by stage of life, in which the sexes differ in their own ways.
        [
            {% for first, last in [(0, 14), (15, 39), (40, 64), (65, 79), (80, 999)] -%}
                sum(value) filter (age between {{ first }} and {{ last }}){{ ',' if not loop.last }}
            {% endfor %}
        ] as by_stage
    from figures
    inner join whole_tables using (area, kind, year)
    where (figures.date, figures.territory) is not distinct from (whole_tables.date, whole_tables.territory)
        and figures.borders is null
    group by all
)

select area, kind, year, date, sex, total, from_age_70, by_stage
from by_sex
where sex in ('female', 'male')
union all by name
select area, kind, year, date, 'all' as sex, sum(total) as total, sum(from_age_70) as from_age_70
from by_sex
where has_everyone
group by area, kind, year, date
