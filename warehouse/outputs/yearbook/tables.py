"""The yearbook's tables in their order: titles, rows, columns and rounding."""

from warehouse.outputs.yearbook.counts import Source
from warehouse.outputs.yearbook.layout import (
    BALANCE,
    BIRTHS,
    DEATHS,
    DIVORCES,
    FERTILITY,
    MARRIAGES,
    MEAN,
    MORTALITY,
    SEXES,
    STRUCTURE,
    WEDDINGS,
    Column,
    Table,
    at_both_ends,
    by_sex,
    counts_by_sex,
    figure_of,
    with_total,
    yearly,
)
from warehouse.outputs.yearbook.mortality_tables import MORTALITY_TABLES

BY_AGE = "The figures need a population by sex and age."
PER_1000 = "Per 1,000 of the mean population"
TABLES = (
    yearly(
        "Population change",
        "Population and its change",
        "yearly_indicators",
        Column("On 1 January", None, 0, MEAN[:1], "Persons"),
        Column("Live births", None, 0, (BIRTHS,), "Persons"),
        Column("Deaths", None, 0, (DEATHS,), "Persons"),
        figure_of("Net migration", "net_migration", 0, BALANCE, "Persons"),
        figure_of("Births", "crude_birth_rate", 1, (BIRTHS, *MEAN), PER_1000),
        figure_of("Deaths", "crude_death_rate", 1, (DEATHS, *MEAN), PER_1000),
        figure_of("Natural change", "natural_change_rate", 1, BALANCE, PER_1000),
        figure_of("Net migration", "net_migration_rate", 1, BALANCE, PER_1000),
        figure_of("Growth", "growth_rate", 1, MEAN, PER_1000),
        method="Net migration is all growth that births and deaths do not explain, so it also "
        "holds any correction at a census.",
        needs="Rates and net migration need the population at both ends of the year.",
    ),
    Table(
        "Population by age",
        "Population by sex and age, 1 January",
        with_total(
            "select distinct area, year, least(age // 5 * 5, 90) as age from population",
            "select distinct area, year from population",
        ),
        "Age",
        tuple(counts_by_sex("population", "Persons")),
        needs=BY_AGE,
    ),
    yearly(
        "Age structure",
        "Age structure on 1 January",
        "age_structure where sex = 'total'",
        figure_of("Mean", "mean_age", 1, STRUCTURE, "Age, years"),
        figure_of("Median", "median_age", 1, STRUCTURE, "Age, years"),
        figure_of("Old age starts", "prospective_old_age", 1, MORTALITY, "Age, years"),
        *(
            figure_of(heading, f"100 * share_{share}", 1, STRUCTURE, "Percent of the population")
            for heading, share in (
                ("0–14", "0_14"),
                ("15–64", "15_64"),
                ("65 and over", "65_plus"),
                ("80 and over", "80_plus"),
            )
        ),
        figure_of(
            "In old age", "100 * share_prospectively_old", 1, MORTALITY, "Percent of the population"
        ),
        figure_of("0–14", "100 * young_age_dependency", 1, STRUCTURE, "Per 100 aged 15–64"),
        figure_of("65 and over", "100 * old_age_dependency", 1, STRUCTURE, "Per 100 aged 15–64"),
        figure_of(
            "Women per 100 men",
            "women_per_100_men",
            1,
            (Source("population", sex="female"), Source("population", sex="male")),
        ),
        method="Old age starts where the year's life table leaves 15 years to live.",
        needs="The figures need a population by sex and age, and those on old age a life table.",
    ),
    yearly(
        "Fertility",
        "Fertility",
        "yearly_indicators",
        figure_of("Total fertility", "total_fertility_rate", 2, FERTILITY, "Children per woman"),
        figure_of("Tempo-adjusted", "tempo_adjusted_fertility", 2, FERTILITY, "Children per woman"),
        figure_of("All births", "mean_age_at_birth", 1, FERTILITY, "Mothers' mean age, years"),
        figure_of(
            "First births", "mean_age_at_first_birth", 1, FERTILITY, "Mothers' mean age, years"
        ),
        figure_of(
            "Per 1,000 women 15–49",
            "general_fertility_rate",
            1,
            (BIRTHS, *at_both_ends("summary")),
            "Births",
        ),
        figure_of(
            "Boys per 100 girls",
            "sex_ratio_at_birth",
            1,
            (Source("births", sex="female"), Source("births", sex="male")),
            "Births",
        ),
        needs="The rates need births by age of the mother. First births need them by order, the "
        "tempo adjustment also in the next year, and the ratio of boys needs births by sex.",
    ),
    Table(
        "Births by age",
        "Live births by age of the mother",
        with_total(
            "select * from abridged_fertility_rates",
            "select area, year, general_fertility_rate / 1000 as fertility_rate "
            "from yearly_indicators semi join abridged_fertility_rates using (area, year)",
        ),
        "Mother's age",
        (
            Column("Live births", None, 0, (Source("births", "row"),)),
            figure_of(
                "Per 1,000 women",
                "1000 * fertility_rate",
                1,
                (Source("births", "row"), *at_both_ends("summary")),
            ),
        ),
        "The first group includes younger mothers. The rate of all ages is on women aged 15–49.",
        "The figures need births by age of the mother, and women by age.",
    ),
    Table(
        "Birth order",
        "Live births by order",
        """select *, birth_order as place, 'order:' || birth_order as part,
            ['First', 'Second', 'Third', 'Fourth', 'Fifth'][birth_order]
            || if(is_open, ' or later', '') as label
        from fertility_by_order""",
        "Order",
        (
            Column("Live births", None, 0, (Source("births", "row"),)),
            *(
                figure_of(heading, sql, decimals, (Source("births", "row"), *FERTILITY), spanner)
                for heading, sql, decimals, spanner in (
                    ("Total fertility", "total_fertility_rate", 2, "Children per woman"),
                    ("Tempo-adjusted", "tempo_adjusted_fertility", 2, "Children per woman"),
                    ("Mean age, years", "mean_age_at_birth", 1, ""),
                )
            ),
        ),
        "Rates are on all women. The tempo adjustment is Bongaarts and Feeney's.",
        "The figures need births by order and age of the mother, and the adjustment those of the "
        "years before and after.",
    ),
    *MORTALITY_TABLES,
    yearly(
        "Marriage",
        "Marriage and divorce",
        "yearly_indicators",
        Column("Marriages", None, 0, (MARRIAGES,), "Number"),
        Column("Divorces", None, 0, (DIVORCES,), "Number"),
        figure_of("Marriages", "crude_marriage_rate", 1, (MARRIAGES, *MEAN), "Per 1,000 persons"),
        figure_of("Divorces", "crude_divorce_rate", 1, (DIVORCES, *MEAN), "Per 1,000 persons"),
        figure_of(
            "Divorces per 100 marriages", "divorces_per_100_marriages", 1, (MARRIAGES, DIVORCES)
        ),
        figure_of(
            "Total divorce rate", "total_divorce_rate", 2, (DIVORCES, Source("divorces", "summary"))
        ),
        *(
            figure_of(SEXES[sex], f"{figure}_{sex}", decimals, sources, spanner)
            for figure, decimals, sources, spanner in (
                ("total_first_marriage_rate", 2, WEDDINGS, "First marriages per person"),
                ("mean_age_at_first_marriage", 1, WEDDINGS, "Age at first marriage, years"),
                ("singulate_mean_age", 1, STRUCTURE, "Singulate mean age, years"),
            )
            for sex in ("female", "male")
        ),
        method="The total divorce rate is divorces per marriage, at the year's rates by duration.",
        needs="The total divorce rate needs divorces by duration and earlier years' marriages; "
        "first marriages need sex, age and order; the singulate age needs marital status.",
    ),
    yearly(
        "Age heaping",
        "Accuracy of stated ages",
        "age_heaping",
        *by_sex("Whipple's index", "whipple", 0, *STRUCTURE),
        *by_sex("Myers's index", "myers", 1, *STRUCTURE),
        Column("UN age-sex index", "any_value(age_sex_accuracy)", 0, STRUCTURE),
        method="Without a preference for any digit, Whipple's index is 100 and Myers's 0.",
        needs="The indices need counts by age, and Whipple's and Myers's by single age.",
        is_as_given=True,
    ),
)
