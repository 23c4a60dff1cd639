-- Grain: one row per area and year of which something tells moves from a break in the population.
with coverage as (
    select * from {{ ref('int_coverage') }}
),

figures as not materialized (
    select * from {{ ref('int_area_figures') }}
),

flagged_counts as (
    select distinct area, year, date, true as is_flagged from figures
    where kind = 'population' and {{ flags_a_break('flag') }}
),

shared_steps as (
    select area, year, true as is_shared_step from {{ ref('int_shared_steps') }}
),

moves as (
    select
        area, year,
        max(total) filter (kind = 'immigration') - max(total) filter (kind = 'emigration') as net_moves
    from coverage
    where kind in ('immigration', 'emigration')
    group by area, year
),

moves_by_age as (
    select
        area, year, sex, age,
        {{ strict_sum("if(kind = 'immigration', value, -value)") }} as net_moves,
        count(distinct kind) = 2 as is_paired
    from figures
    where kind in ('immigration', 'emigration')
    group by area, year, sex, age
),

-- Suppressed cells are small ones, so the balance hardly changes if both ways leave them out.
moves_of_known_ages as (
    select area, year, sum(net_moves) as known_net_moves
    from moves_by_age
    group by area, year
    having bool_and(is_paired) and count(net_moves) >= 0.5 * count(*) and min(sex) <> 'male' and max(sex) <> 'female'
),

recorded as (
    select area, year, coalesce(net_moves, known_net_moves) as recorded_migration
    from moves
    left join moves_of_known_ages using (area, year)
),

counts as (
    select
        coverage.area, coverage.year, coverage.date, is_census, is_flagged,
        lag(coverage.year) over in_time as previous_year,
        lag(is_census) over in_time as follows_census
    from coverage
    left join flagged_counts
        on coverage.area = flagged_counts.area and coverage.year = flagged_counts.year
            and coverage.date is not distinct from flagged_counts.date
    where kind = 'population' and borders is null
    window in_time as (partition by coverage.area order by coverage.year, coverage.date nulls first)
),

-- Between two censuses the residual is all that is known of migration, and stands.
-- The step lies in the years since the count before, and is known once this count is.
steps as (
    select
        area,
        unnest(range(previous_year, year + (date is not null)::integer))::integer as step_year,
        year + (date is not null)::integer as known_from,
        if(is_flagged, 'its publisher flags a break', 'a census follows estimates') as break_reason
    from counts
    where year - previous_year <= 1 and (is_flagged or (is_census and not follows_census))
),

breaks as (
    select area, step_year as year, min(break_reason) as break_reason, min(known_from) as break_known_from
    from steps
    group by area, step_year
)

select area, year, recorded_migration, break_reason, break_known_from, is_shared_step
from recorded
full join breaks using (area, year)
full join shared_steps using (area, year)
