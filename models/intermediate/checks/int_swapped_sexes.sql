-- Grain: one row per area, kind and year in which women and men seem to have changed places.
with totals as (
    select * from {{ ref('int_table_totals') }}
),

stages as (
    select
        area, kind, year, date, sex,
        unnest(if(kind like 'births%', [total], by_stage)) as persons,
        unnest(if(kind like 'births%', ['newborn'], ['child', 'young', 'middle', 'old', 'oldest'])) as stage
    from totals
    where sex <> 'all' and (kind in ('population', 'deaths') or kind like 'births%')
),

-- The logarithm of men to women, with one over its variance by chance.
ratios as (
    select
        area, kind, year, date, stage,
        max(persons) filter (sex = 'male') as men,
        max(persons) filter (sex = 'female') as women,
        ln(men / women) as log_ratio,
        men * women / (men + women) as weight
    from stages
    where persons > 0
    group by area, kind, year, date, stage
    having count(*) = 2
),

neighbours as (
    select
        *,
        median(log_ratio) over (
            partition by area, kind, stage order by year range between 10 preceding and 10 following
        ) as usual_ratio,
        count(*) over (
            partition by area, kind, stage order by year range between 10 preceding and 10 following
        ) as years,
        first(log_ratio) over (
            partition by area, kind, stage order by year, date range between unbounded preceding and current row
        ) as first_ratio
    from ratios
),

-- Far from the years around it, and close to their mirror image. Of two years, the earlier is trusted.
mirrored as (
    select area, kind, year
    from neighbours
    where kind in ('population', 'deaths')
    group by area, kind, year, date
    having sum(weight * (log_ratio - if(years = 2, first_ratio, usual_ratio)) ** 2)
        > 60 + 8 * sum(weight * (log_ratio + if(years = 2, first_ratio, usual_ratio)) ** 2)
),

-- Everywhere about 105 boys are born to 100 girls, and more women than men grow old.
against_nature as (
    select area, kind, year
    from ratios
    group by area, kind, year, date
    having bool_or(stage = 'newborn' and log_ratio between -0.2 and -0.02 and (0.05 - log_ratio) * sqrt(weight) > 5.5)
        or kind = 'population'
        and bool_or(stage = 'child' and log_ratio < -0.02 and (0.05 - log_ratio) * sqrt(weight) > 3)
        and bool_or(stage = 'oldest' and log_ratio > 0.15 and log_ratio * sqrt(weight) > 5)
),

populations as (
    select area, year, stage, avg(log_ratio) as of_living from ratios
    where kind = 'population'
    group by all
),

-- Nowhere do women die at higher rates than men through youth and middle age, but where most men
-- are migrant workers.
women_dying_sooner as (
    select area, kind, year
    from ratios
    inner join populations using (area, year, stage)
    where kind = 'deaths' and stage in ('young', 'middle') and abs(of_living) < 0.3
    group by area, kind, year
    having count(*) = 2 and max(log_ratio - of_living) < -0.15
        and sum(weight * (log_ratio - of_living + 0.15)) / sqrt(sum(weight)) < -5
)

select * from mirrored
union
select * from against_nature
union
select * from women_dying_sooner
