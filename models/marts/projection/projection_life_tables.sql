-- Grain: one row per area, scenario, year, sex and age. The steps are those of life_tables.
with by_sex as (
    select area, scenario, year, sex, age, death_rate, population + next_population as weight
    from {{ ref('int_projected_years') }}
    where scenario is not null
),

-- An age that is empty takes the plain mean of the two rates.
rates as (
    select * from by_sex
    union all
    select
        area, scenario, year, {{ total_like('any_value(sex)') }} as sex, age,
        coalesce(sum(weight * death_rate) / nullif(sum(weight), 0), avg(death_rate)) as death_rate,
        sum(weight) as weight
    from by_sex
    group by area, scenario, year, age
),

infants as (
    {{ infant_fractions(
        'rates', ['area', 'scenario', 'year'], infant_fraction_from_rate, 'death_rate', 'weight * death_rate'
    ) }}
),

survival as (
    select
        area, scenario, year, sex, age, death_rate,
        if(age = 110, 1, {{ probability_from_rate('death_rate', 'coalesce(infant_fraction, 0.5)') }})
            as death_probability,
        {{ survivors('death_probability', 'by_age') }} as survivors,
        survivors * {{ years_per_survivor('death_rate', 'death_probability', 'coalesce(infant_fraction, 0.5)') }}
            as person_years
    from rates
    left join infants using (area, scenario, year, sex, age)
    window by_age as (partition by area, scenario, year, sex order by age)
)

select *, {{ from_this_age('person_years', 'by_age') }} / nullif(survivors, 0) as life_expectancy
from survival
window by_age as (partition by area, scenario, year, sex order by age)
