"""The yearbook's tables on deaths."""

from collections.abc import Iterator

from warehouse.outputs.yearbook.counts import DEATH_GROUP, SUM, Source
from warehouse.outputs.yearbook.layout import (
    DEATHS,
    INFANTS,
    MORTALITY,
    SEXES,
    Column,
    Table,
    at_both_ends,
    by_age,
    by_sex,
    counts_by_sex,
    figure_of,
    interval,
    with_total,
    yearly,
)

DEATH_RATE = f"""1000 * {SUM.format("deaths")} / nullif({SUM.format("exposure")}, 0) as rate
    from mortality_rates"""
EXCESS_METHOD = (
    "Mean: the same period of {mean_years}, as Eurostat has it. Trend: a straight line through "
    "{trend_years}, after Karlinsky and Kobak."
)
BY_AGE = "The figures need deaths and a population by sex and age."
BASELINE = "The figures need deaths {}in this year and in each year of the baseline."


def _excess(*sources: Source, baselines: tuple[str, ...] = ("mean", "trend")) -> Iterator[Column]:
    for baseline in baselines:
        spanner = f"Against the {baseline.replace('age_adjusted', 'rates by age')}"
        for heading, sql, decimals in (
            ("Expected", "expected_deaths", 0),
            ("Excess", "excess", 0),
            ("Excess, %", "excess_percent", 1),
        ):
            yield Column(
                heading,
                f"any_value({sql}) filter (baseline = '{baseline}')",
                decimals,
                sources,
                spanner,
            )


def _seasons(period: str, label: str) -> str:
    return f"""select *, number as place, {label} as label, period || ':' || number as part
        from excess_mortality where period = '{period}'"""


WEEKS = Source("weeks")
MORTALITY_TABLES = (
    Table(
        "Deaths by age",
        "Deaths by sex and age",
        with_total(
            f"select area, year, sex, {DEATH_GROUP} as age, {DEATH_RATE} group by all",
            f"select area, year, sex, {DEATH_RATE} group by all",
        ),
        "Age",
        (
            *counts_by_sex("deaths", "Persons"),
            *by_sex(
                "Per 1,000 of that age",
                "rate",
                2,
                Source("deaths", "row"),
                *at_both_ends("summary"),
            ),
        ),
        needs=BY_AGE,
    ),
    yearly(
        "Life expectancy",
        "Life expectancy and child mortality",
        "yearly_indicators",
        *(
            figure_of(heading, f"life_expectancy_{sex}", 1, MORTALITY, "At birth, years")
            for sex, heading in SEXES.items()
        ),
        *(
            figure_of(heading, f"life_expectancy_65_{sex}", 1, MORTALITY, "At 65, years")
            for sex, heading in SEXES.items()
        ),
        figure_of("Under 1", "infant_mortality_rate", 1, INFANTS, "Deaths per 1,000 born"),
        figure_of(
            "Under 5",
            "under_five_mortality",
            1,
            (*INFANTS, Source("deaths", "age:1")),
            "Deaths per 1,000 born",
        ),
        needs=BY_AGE,
    ),
    Table(
        "Life table",
        "Abridged life table",
        by_age("select * from abridged_life_tables"),
        "Age",
        (
            *by_sex(
                "Dying in the group, per 1,000",
                "1000 * death_probability",
                2,
                Source("deaths", "any"),
                *at_both_ends("summary"),
            ),
            *by_sex(
                "Survivors of 100,000 born",
                "survivors",
                0,
                Source("deaths", "any"),
                *at_both_ends("summary"),
            ),
            *by_sex("Life expectancy, years", "life_expectancy", 1, *MORTALITY),
        ),
        "Survivors and life expectancy are at the group's first age.",
        BY_AGE,
    ),
    Table(
        "Gains by age",
        "Change in life expectancy at birth since the year before, by age",
        with_total(
            """select area, end_year as year, sex, least(age, 90) as age,
                sum(contribution) as contribution
            from life_expectancy_changes where end_year = start_year + 1 group by all""",
            """select area, end_year as year, sex, sum(contribution) as contribution
            from life_expectancy_changes where end_year = start_year + 1 group by all""",
        ),
        "Age",
        tuple(
            by_sex(
                "Years gained",
                "contribution",
                2,
                Source("deaths", "any"),
                Source("deaths", "any", years_later=-1),
                *at_both_ends("summary"),
            )
        ),
        "Arriaga's split, as the mean of its two directions.",
        "The figures need the life tables of this year and the one before.",
    ),
    Table(
        "Gaps by age",
        "Women's lead over men in life expectancy at birth, by age",
        with_total(
            """select area, year, sex, compared_with, least(age, 90) as age,
                sum(contribution) as contribution
            from life_expectancy_gaps group by all""",
            "select area, year, sex, compared_with, sum(contribution) as contribution "
            "from life_expectancy_gaps group by all",
        ),
        "Age",
        (
            Column(
                "Years",
                "any_value(contribution) filter (compared_with = 'male')",
                2,
                (Source("deaths", "any"), *at_both_ends("summary")),
            ),
        ),
        "Arriaga's split, as the mean of its two directions.",
        BY_AGE,
    ),
    yearly(
        "Lifespan variation",
        "Variation of the age at death",
        "lifespan_variation where age = 0",
        *by_sex("Life disparity, years", "life_disparity", 1, *MORTALITY),
        *by_sex("Standard deviation, years", "standard_deviation", 1, *MORTALITY),
        *by_sex("Gini, percent", "100 * gini", 1, *MORTALITY),
        method="Life disparity is the life expectancy that a death cuts short, on average.",
        needs=BY_AGE,
    ),
    yearly(
        "Standardised rates",
        "Standardised death rates",
        "standardised_rates where standard = 'european_2013'",
        *(
            column
            for sex, heading in SEXES.items()
            for column in interval(
                f"{heading}, per 100,000",
                "standardised_death_rate",
                0,
                f"sex = '{sex}'",
                *MORTALITY,
            )
        ),
        method="European standard population of 2013, with the 95% interval.",
        needs="A rate needs 10 deaths by age, and people in every age group of the standard.",
    ),
    yearly(
        "Mortality ratios",
        "Standardised mortality ratios",
        "mortality_ratios",
        *(
            column
            for sex, heading in SEXES.items()
            for column in interval(
                f"{heading}, ratio",
                "mortality_ratio",
                2,
                f"sex = '{sex}'",
                Source("deaths", sex=sex),
                *at_both_ends("summary"),
            )
        ),
        method="Deaths over those expected at the rates of the largest area that holds this one, "
        "with the 95% interval.",
        needs="A ratio is only for a part of a larger area that has death rates by sex and age.",
    ),
    yearly(
        "Excess by year",
        "Excess deaths",
        "excess_mortality where period = 'year'",
        *_excess(DEATHS, WEEKS),
        *_excess(DEATHS, *at_both_ends("summary"), baselines=("age_adjusted",)),
        method=EXCESS_METHOD + " Rates by age: those of {trend_years}, on the year's population. "
        "From weekly deaths, the trend is of the ISO year, and an unknown week is left out.",
        needs=BASELINE.format("") + " Rates by age need the population too.",
    ),
    Table(
        "Excess by month",
        "Excess deaths by month",
        _seasons("month", "monthname(make_date(year, number, 1))"),
        "Month",
        (
            Column("Deaths", None, 0, (Source("deaths", "row"), WEEKS)),
            *_excess(Source("deaths", "row"), WEEKS),
        ),
        EXCESS_METHOD,
        BASELINE.format("by month or week, "),
        is_as_given=True,
    ),
    # Months are made from weeks, so the weeks would give hidden months away.
    Table(
        "Excess by week",
        "Excess deaths by week",
        _seasons("week", "number::varchar"),
        "ISO week",
        (figure_of("Deaths", "deaths", 0, (WEEKS,)), *_excess(WEEKS)),
        EXCESS_METHOD,
        BASELINE.format("by week, "),
        can_suppress=False,
    ),
)
