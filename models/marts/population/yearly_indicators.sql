-- Grain: one row per area and year.
with life_tables as (
    select * from {{ ref('life_tables') }}
),

marriage_rates as (
    select * from {{ ref('int_marriage_rates') }}
),

divorce_rates as (
    select * from {{ ref('divorce_rates') }}
),

totals as (
    select * from {{ ref('int_yearly_totals') }}
),

fertility_rates as (
    select * from {{ ref('fertility_rates') }}
),

triangles as (
    select * from {{ ref('int_triangles') }}
),

births_by_sex as (
    select * from {{ ref('int_births') }}
),

orders as (
    select * from {{ ref('fertility_by_order') }}
),

population as (
    select * from {{ ref('int_population') }}
),

fertility as (
    select
        area, year,
        {{ strict_sum('summed_rate') }} as total_fertility_rate,
        sum((age + 0.5) * summed_rate) / nullif(total_fertility_rate, 0) as mean_age_at_birth
    from fertility_rates
    group by area, year
),

women as (
    select area, year, {{ strict_sum('mean_population') }} as women_15_49
    from triangles
    where sex = 'female' and age between 15 and 49
    group by area, year
),

infants as (
    select area, year, {{ both_sexes('lower_deaths + upper_deaths') }} as infant_deaths
    from triangles
    where age = 0
    group by area, year
),

life_expectancies as (
    select
        area, year,
        max(life_expectancy) filter (sex = 'female') as life_expectancy_female,
        max(life_expectancy) filter (sex = 'male') as life_expectancy_male,
        max(life_expectancy) filter (sex = 'total') as life_expectancy_total,
        max(life_expectancy_lower) filter (sex = 'total') as life_expectancy_lower,
        max(life_expectancy_upper) filter (sex = 'total') as life_expectancy_upper
    from life_tables
    where age = 0
    group by area, year
),

other_ages as (
    select
        area, year,
        1000 - max(survivors) filter (age = 5 and sex = 'total') / 100 as under_five_mortality,
        max(life_expectancy) filter (age = 65 and sex = 'female') as life_expectancy_65_female,
        max(life_expectancy) filter (age = 65 and sex = 'male') as life_expectancy_65_male,
        max(life_expectancy) filter (age = 65 and sex = 'total') as life_expectancy_65_total
    from life_tables
    where age in (5, 65)
    group by area, year
),

sex_ratios as (
    select area, year, 100 * male / nullif(female, 0) as sex_ratio_at_birth from births_by_sex
    where is_split_by_sex
),

tempo as (
    select
        area, year,
        {{ strict_sum('tempo_adjusted_fertility') }} as tempo_adjusted_fertility,
        max(mean_age_at_birth) filter (birth_order = 1) as mean_age_at_first_birth
    from orders
    group by area, year
),

marriage_ages as (
    select
        area, year, sex,
        sum(middle_age * marriages_per_person) / nullif({{ strict_sum('marriages_per_person') }}, 0) as mean_age
    from marriage_rates
    group by area, year, sex
),

never_married as (
    select
        area, year, sex, age // 5 * 5 as first_age,
        {{ strict_sum('population * never_married_share') }} / nullif(sum(population), 0) as share
    from population
    where age between 15 and 54 and never_married_share is not null
    group by all
    having count(*) = 5
),

-- Hajnal: the years lived single by those who marry before 50.
singulate_ages as (
    select
        area, year, sex,
        avg(share) filter (first_age >= 45) as single_at_50,
        (15 + 5 * sum(share) filter (first_age < 50) - 50 * single_at_50) / nullif(1 - single_at_50, 0)
            as singulate_age
    from never_married
    group by area, year, sex
    having count(share) = 8
),

ages_at_marriage as (
    select
        area, year,
        max(mean_age) filter (sex = 'female') as mean_age_at_first_marriage_female,
        max(mean_age) filter (sex = 'male') as mean_age_at_first_marriage_male,
        max(singulate_age) filter (sex = 'female') as singulate_mean_age_female,
        max(singulate_age) filter (sex = 'male') as singulate_mean_age_male
    from marriage_ages
    full join singulate_ages using (area, year, sex)
    group by area, year
),

marriages_under_50 as (
    select
        area, year, sex,
        {{ strict_sum('years_under_50 * summed_rate') }} as total_rate,
        1 - exp(-{{ strict_sum('years_under_50 * summed_never_married_rate') }}) as share_ever_marrying
    from marriage_rates
    where years_under_50 > 0
    group by area, year, sex
),

first_marriages as (
    select
        area, year,
        max(total_rate) filter (sex = 'female') as total_first_marriage_rate_female,
        max(total_rate) filter (sex = 'male') as total_first_marriage_rate_male,
        max(share_ever_marrying) filter (sex = 'female') as share_ever_marrying_female,
        max(share_ever_marrying) filter (sex = 'male') as share_ever_marrying_male
    from marriages_under_50
    group by area, year
),

divorces_to_50 as (
    select
        area, year,
        sum(divorce_rate) as partial_divorce_rate,
        -- A duration without divorces needs no marriages.
        if(
            bool_and(divorce_rate is not null or divorces is not distinct from 0),
            coalesce(partial_divorce_rate, 0), null
        ) as total_divorce_rate,
        coalesce(sum(divorces) filter (divorce_rate is not null), 0)
        / nullif({{ strict_sum('divorces') }}, 0) as divorces_covered
    from divorce_rates
    where duration <= 50
    group by area, year
)

select
    area, year, population, births, deaths, net_migration, territorial_change,
    immigration, emigration, marriages, divorces,
    1000 * births / nullif(mean_population, 0) as crude_birth_rate,
    1000 * deaths / nullif(mean_population, 0) as crude_death_rate,
    1000 * births / nullif(women_15_49, 0) as general_fertility_rate,
    total_fertility_rate,
    mean_age_at_birth,
    1000 * infant_deaths / nullif(births, 0) as infant_mortality_rate,
    life_expectancy_female, life_expectancy_male, life_expectancy_total,
    life_expectancy_lower, life_expectancy_upper,
    total_first_marriage_rate_female, total_first_marriage_rate_male,
    share_ever_marrying_female, share_ever_marrying_male,
    total_divorce_rate, partial_divorce_rate, divorces_covered,
    1000 * growth / nullif(mean_population, 0) as growth_rate,
    crude_birth_rate - crude_death_rate as natural_change_rate,
    1000 * net_migration / nullif(mean_population, 0) as net_migration_rate,
    1000 * marriages / nullif(mean_population, 0) as crude_marriage_rate,
    1000 * divorces / nullif(mean_population, 0) as crude_divorce_rate,
    100 * divorces / nullif(marriages, 0) as divorces_per_100_marriages,
    sex_ratio_at_birth, under_five_mortality,
    life_expectancy_65_female, life_expectancy_65_male, life_expectancy_65_total,
    mean_age_at_first_marriage_female, mean_age_at_first_marriage_male,
    singulate_mean_age_female, singulate_mean_age_male,
    tempo_adjusted_fertility, mean_age_at_first_birth
from totals
left join fertility using (area, year)
left join women using (area, year)
left join infants using (area, year)
left join life_expectancies using (area, year)
left join first_marriages using (area, year)
left join divorces_to_50 using (area, year)
left join other_ages using (area, year)
left join sex_ratios using (area, year)
left join tempo using (area, year)
left join ages_at_marriage using (area, year)
order by area, year
