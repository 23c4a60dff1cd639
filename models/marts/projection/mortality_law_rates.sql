-- Grain: one row per area, year, sex, law and age that it is fitted to.
with laws as (
    select * from {{ ref('int_mortality_laws') }}
    order by area, year, sex, law
),

ages as (
    select area, year, sex, law, unnest(range(len(rates)))::integer as age, unnest(rates) as death_rate
    from laws
)

select * from ages
where death_rate is not null
