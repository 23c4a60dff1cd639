-- Grain: one row per note on what was loaded, and on what is lacking.
-- The first branch of the union names its columns.
-- noqa: disable=AL03
with figures as (
    select * from {{ ref('int_area_figures') }}
),

summed_figures as (
    select * from {{ ref('int_summed_figures') }}
),

counted_parts as (
    select * from {{ ref('int_counted_parts') }}
),

settings as (
    select sum_parents from {{ ref('stg_settings') }}
),

areas as (
    select * from {{ ref('stg_areas') }}
),

coverage as (
    select * from {{ ref('int_coverage') }}
),

current_contents as (
    select * from {{ source('raw', 'current_contents') }}
),

reader_notes as (
    select * from {{ source('raw', 'notes') }}
),

all_contents as (
    select * from {{ source('raw', 'contents') }}
),

files as (
    select * from {{ source('raw', 'files') }}
),

wanted_areas as (
    select * from areas
    where is_wanted
),

contents as (
    select * from current_contents semi join wanted_areas using (area)
),

kinds_held as (
    select
        area,
        coalesce(bool_or(kind = 'population' and is_by_age), false) as has_population,
        coalesce(bool_or(kind = 'deaths' and is_by_age), false) as has_deaths,
        coalesce(bool_or(kind like 'births%'), false) as has_births,
        coalesce(bool_or(kind in ('births_by_age', 'fertility_rates') and is_by_age), false) as has_fertility
    from areas
    left join coverage using (area)
    where is_wanted
    group by area
),

-- Years that now hold fewer than half the figures that an earlier load gave them.
load_sizes as (
    select area, kind, year, sum(figures) as figures, sum(standing) as standing
    from all_contents
    inner join files using (load, file)
    semi join wanted_areas using (area)
    where withdrawn_at is null
    group by load, area, kind, year
),

thinned as (
    select area, kind, year
    from load_sizes
    group by area, kind, year
    having sum(standing) between 1 and 0.55 * max(figures)
),

lacking_parts as (
    select area, kind, year, list_sort(list(part)) as parts
    from counted_parts
    semi join wanted_areas using (area)
    cross join settings
    where not has_figures and sum_parents
    group by area, kind, year
),

loaded_years as (
    select distinct area, kind, year, true as is_loaded from contents
),

file_kinds as (
    select distinct load, file, area, kind from contents
),

unsexed_ages as (
    select area, kind, year from figures
    where sex = 'total' and age is not null
)

-- A reader's note lasts as long as the figures that it is about.
select contents.area, notes.year, coalesce(notes.kind, contents.kind) as kind, severity, code, message
from reader_notes as notes
inner join contents on (notes.load, notes.file, notes.area) = (contents.load, contents.file, contents.area)
left join loaded_years as noted on (contents.area, contents.kind, notes.year) = (noted.area, noted.kind, noted.year)
where coalesce(notes.kind = contents.kind, true) and (coalesce(notes.year = contents.year, true) or is_loaded is null)
union distinct
select contents.area, notes.year, coalesce(notes.kind, contents.kind), severity, code, message
from reader_notes as notes
inner join file_kinds as contents using (load, file)
where notes.area is null and coalesce(notes.kind = contents.kind, true)
union distinct
select area, null, 'areas', 'warning', 'area_left_out', 'Loaded, but left out of the marts by the setting areas.'
from areas
where not is_wanted
union distinct
select
    area, year, kind, 'warning', 'detail_lost',
    'The newest load of ' || kind || ' holds much less detail than one that it replaces. See revisions.'
from thinned
union distinct
select
    area, year, kind, 'warning', 'summed_from_parts',
    'Its figures of ' || kind || ' are the sum of its parts. Check that none is lacking.'
from summed_figures
union distinct
select
    area, year, kind, 'warning', if(missing_cells > 0, 'missing_cells', 'absent_rows'), case
        when missing_cells > 0 then 'Some cells of ' || kind || ' are missing, so what depends on them is NULL.'
        else 'Some ages of ' || kind || ' have no row, so what depends on them is NULL. '
            || 'If they are zeros, set absent_rows: zero.'
    end
from coverage
where missing_cells > 0 or has_absent_rows
union distinct
select
    area, year, kind, 'info', 'unknown_shared_out',
    'Figures of ' || kind || ' with unknown age or sex are shared out in proportion to the known.'
from coverage
where is_by_age and (of_unknown_age > 0 or of_unknown_sex > 0 and sexes = 2)
union distinct
select
    area, year, kind, 'warning', 'sexes_lacking', case
        when sexes = 1 then 'Only one sex is given for ' || kind || ', so there are no figures for both.'
        else 'The figures of ' || kind || ' are not split by sex, so only the tables with sex total can hold them.'
    end
from coverage
where (sexes = 1 and not has_unsexed and kind <> 'marriages')
    or (sexes = 0 and is_by_age and last_age > 0 and kind in ('population', 'deaths'))
union distinct
select
    area, year, kind, 'warning', 'sexes_mixed',
    'Some ages of ' || kind || ' are split by sex and some are not, so the figures by age are NULL.'
from coverage
semi join unsexed_ages using (area, kind, year)
where sexes > 0 and has_unsexed and is_by_age and kind in ('population', 'deaths')
union distinct
select
    area, year, kind, 'warning', 'no_ages',
    'The figures of ' || kind || ' have no ages, or are open from below 45: only their total is used.'
from coverage
where kind in ('population', 'deaths') and not is_by_age
union distinct
select
    area, null, 'population', 'warning', 'no_population',
    'No population by age and sex is loaded. Rates, life tables, ageing and forecasts need it.'
from kinds_held
where not has_population
union distinct
select
    area, null, 'deaths', 'warning', 'no_deaths',
    'No deaths by age and sex are loaded. Life tables, net migration, the causes of ageing and forecasts need them.'
from kinds_held
where has_population and not has_deaths
union distinct
select
    area, null, 'births', 'warning', 'no_births',
    'No births are loaded. Birth rates need them, '
    || 'and so do net migration and the causes of ageing unless nobody is born.'
from kinds_held
where has_population and not has_births
union distinct
select
    area, null, 'births_by_age', 'warning', 'no_births_by_age',
    'No births by age of the mother are loaded. Fertility rates, reproduction, the causes of ageing '
    || 'and projections need births_by_age or fertility_rates.'
from kinds_held
where has_population and not has_fertility
union distinct
select
    area, year, kind, 'warning', 'parts_lacking',
    printf(
        'Its %s cannot be summed, as there is none for %s%s. ',
        kind, array_to_string(parts[:3], ', '), if(len(parts) > 3, ' and others', '')
    )
    || 'If a part has ended or is new, give its last_year or first_year in the list of areas.'
from lacking_parts
anti join coverage using (area, kind, year)
where kind not in ('deaths_by_week', 'deaths_by_month')
union distinct
select
    area, null, 'areas', 'warning', 'similar_areas',
    printf('%s and %s look like two spellings of one area, but are counted as two. ', area, similar_to)
    || 'If they are one, mend the file or map one label to the other.'
from areas
where similar_to is not null and is_wanted
