-- Grain: one row per area, year with a Malthusian parameter, sex and age.
with reproduction as (
    select * from {{ ref('reproduction') }}
    where malthusian_parameter is not null
),

life_tables as (
    select * from {{ ref('life_tables') }}
    where sex <> 'total'
),

births as (
    select * from {{ ref('int_births') }}
),

-- Those aged x are the survivors of the births of x years ago, which were fewer by exp(-r x).
-- Where all die, the rate is constant, and those alive number l / (m + r).
persons as (
    select
        area, year, sex, age,
        coalesce(female / nullif(total, 0), standard_girl_share()) as girl_share,
        if(sex = 'female', girl_share, 1 - girl_share) * if(
            death_probability = 1 and death_rate + malthusian_parameter > 0,
            survivors * exp(-malthusian_parameter * age) / (death_rate + malthusian_parameter),
            person_years * exp(-malthusian_parameter * (age + 0.5))
        ) as persons
    from reproduction
    inner join life_tables using (area, year)
    left join births using (area, year)
),

totals as (
    select area, year, {{ both_sexes('persons') }} as everyone
    from persons
    group by area, year
)

-- Ten decimals halve the space that it takes.
select area, year, sex, age, round(persons / everyone, 10) as share
from persons
inner join totals using (area, year)
where everyone > 0
order by area, year, sex, age
