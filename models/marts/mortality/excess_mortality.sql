-- Grain: one row per area, year, period, its number and baseline, from the baseline's first year on.
with periods as (
    select * from {{ ref('int_deaths_by_period') }}
),

mortality_rates as (
    select * from {{ ref('mortality_rates') }}
),

settings as (
    select mean_baseline_years, baseline_years from {{ ref('stg_settings') }}
),

baselines as (
    select 'mean' as baseline, mean_baseline_years as years from settings
    union all
    select 'trend' as baseline, baseline_years as years from settings
),

-- `years_on` counts from the middle of the baseline; the mean is a trend without a slope.
observed as (
    select
        area, year, period, number, baseline, deaths,
        least(number, 52) as season,
        len(years) as years_fitted,
        list_contains(years, year) as is_in_baseline,
        if(baseline = 'trend', year - list_avg(years), 0) as years_on
    from periods
    cross join baselines
    where year >= list_min(years)
),

fitted as (
    select * from observed
    where is_in_baseline and number <= 52 and deaths is not null
),

levels as (
    select area, period, baseline, season, avg(deaths) as usual
    from fitted
    group by area, period, baseline, season
    having count(*) = any_value(years_fitted)
),

-- Least squares with a level for each season and one slope. Every season has the same years, so
-- the levels are means, and their errors are independent of the slope's.
fits as (
    select
        area, period, baseline,
        sum(years_on ** 2) as time_spread,
        if(baseline = 'mean', 0, sum(years_on * (deaths - usual)) / nullif(time_spread, 0)) as slope,
        count(*) - count(distinct season) - (baseline = 'trend')::integer as freedom,
        greatest(sum((deaths - usual) ** 2) - slope ** 2 * time_spread, 0) / nullif(freedom, 0) as variance
    from fitted
    inner join levels using (area, period, baseline, season)
    group by area, period, baseline
),

expected as (
    select
        *,
        -- A steep trend in few deaths can fall below nothing, and then expects nothing sensible.
        if(usual + slope * years_on >= 0, usual + slope * years_on, null) as expected_deaths
    from observed
    left join levels using (area, period, baseline, season)
    left join fits using (area, period, baseline)
),

-- The variance of a sum of k periods is s^2 (c'(X'X)^-1 c + k). Week 53 uses week 52's level again.
sums as (
    select
        area, year, period, baseline, is_in_baseline, variance,
        if(grouping(number) = 1, null, number) as part,
        count(*) as parts,
        {{ strict_sum('deaths') }} as all_deaths,
        {{ strict_sum('expected_deaths') }} as all_expected,
        (parts + 2 * (parts > 1 and max(number) = 53)::integer) / any_value(years_fitted)
        + coalesce(sum(years_on) ** 2 / nullif(any_value(time_spread), 0), 0) + parts as variance_factor
    from expected
    group by
        grouping sets (
            (area, year, period, baseline, is_in_baseline, variance, number),
            (area, year, period, baseline, is_in_baseline, variance)
        )
),

-- A year is the sum of the periods in which the baseline's authors work, or else of what there is.
years as (
    select * from sums
    where part is null and all_deaths is not null
        and parts = case period when 'week' then week(make_date(year, 12, 28)) when 'month' then 12 else 1 end
    qualify row_number() over (
            partition by area, year, baseline
            order by all_expected is null, period <> if(baseline = 'mean', 'month', 'week'), period
        ) = 1
),

by_periods as (
    select *, period as summed_from, part as number from sums
    where part is not null and period <> 'year'
    union all
    select * replace ('year' as period), period as summed_from, 1 as number from years
),

by_sex as (
    select *, list_contains(baseline_years, year) as is_in_baseline
    from mortality_rates
    cross join settings
    where year >= list_min(baseline_years)
    qualify sex <> 'total' or bool_and(sex = 'total') over (partition by area)
),

-- An age at which nobody lived in the baseline takes the life table's rate.
baseline_rates as (
    select
        area, sex, age,
        coalesce(sum(deaths) / nullif(sum(exposure), 0), avg(smoothed_death_rate)) as baseline_rate,
        coalesce(baseline_rate / nullif(sum(exposure), 0), 0) as rate_variance
    from by_sex
    where is_in_baseline
    group by area, sex, age
    having count(deaths + exposure) = len(any_value(baseline_years))
),

by_age as (
    select
        area, year, is_in_baseline,
        'year' as period, 1 as number, 'age_adjusted' as baseline, 'year' as summed_from,
        {{ strict_sum('deaths') }} as all_deaths,
        {{ strict_sum('if(exposure = 0, 0, exposure * baseline_rate)') }} as all_expected,
        all_expected + sum(exposure ** 2 * rate_variance) as poisson_variance
    from by_sex
    left join baseline_rates using (area, sex, age)
    group by area, year, is_in_baseline
),

every_baseline as (
    select * from by_periods
    union all by name
    select * from by_age
)

select
    area, year, period, number, baseline,
    all_deaths as deaths,
    all_expected as expected_deaths,
    {{ without_rounding_noise('all_deaths - all_expected') }} as excess,
    100 * excess / nullif(all_expected, 0) as excess_percent,
    if(is_in_baseline or all_expected is null, null, sqrt(coalesce(variance * variance_factor, poisson_variance)))
        as standard_error,
    summed_from,
    sqrt(variance) as residual_deviation
from every_baseline
order by area, baseline, period, year, number
