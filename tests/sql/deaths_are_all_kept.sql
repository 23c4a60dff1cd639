-- Sharing out the unknown, ungrouping and splitting into triangles neither lose nor add a death.
with triangles as (
    select area, year, {{ both_sexes('deaths') }} as deaths
    from {{ ref('lexis_triangles') }}
    group by area, year
)

select *
from triangles
inner join {{ ref('int_coverage') }} using (area, year)
where kind = 'deaths' and abs(deaths - total) > 1e-6 + 1e-9 * total
