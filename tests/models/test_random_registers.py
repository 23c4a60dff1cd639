"""Seeded random registers, of every size and with every kind of gap, all in one build.

That the build passes is most of the test: dbt checks the grains, bounds and identities of each.
"""

import numpy as np

from tests.made_up import SEXES, fertility, gompertz, grouped, stationary

AREAS = 25
BANDS = [
    list(range(111)),
    list(range(101)),
    list(range(86)),
    [0, 1, *range(5, 90, 5)],
    list(range(0, 105, 5)),
    list(range(0, 80, 10)),
    [0, 15, 65],
    [0],
]
MOTHERS = [list(range(51)), [0, *range(20, 50, 5)], [0, 15, 25, 35]]


def add_register(tables, area, random):
    def either(*options):
        return options[random.integers(len(options))]

    people = stationary(either(0.05, 0.5, 5, 100, 1e4))
    sexes = either(*[SEXES] * 6, ("male",), ("total",))
    damage, gaps = either(0, 0, 0, 0.002, 0.02), either(0, 0, 0.1, 0.6)
    is_changing, day = either(False, False, True), either(*["01-01"] * 3, "07-01", "12-31", "03-15")
    bands = {kind: either(*BANDS) for kind in ("counts", "deaths", "flows", "marriages")}
    mothers, fertility_kind = either(*MOTHERS), either("births_by_age", "fertility_rates", None)
    has_flows, has_marriages = either(True, False, False), either(True, False, False)

    def add(table, when, expected, starts, extra=()):
        if random.random() < gaps:
            return
        counts, labels = grouped(
            random.poisson(expected), either(*BANDS) if is_changing else starts
        )
        for sex, schedule in zip(sexes, counts, strict=False):
            for label, count in zip(labels, schedule, strict=True):
                if random.random() >= damage:
                    tables.add(
                        table,
                        area,
                        when,
                        sex,
                        label,
                        *extra,
                        "" if random.random() < damage else count,
                    )
            if random.random() < 0.1 and len(labels) > 1:
                tables.add(table, area, when, sex, "unknown", *extra, random.integers(5))

    for year in range(2000, 2000 + either(1, 2, 6, 12, 22)):
        add("counts", f"{year}-{day}", people, bands["counts"], ["estimate"])
        add("deaths", year, people * gompertz(), bands["deaths"])
        if has_flows:
            add("immigration", year, people * 0.02, bands["flows"])
            add("emigration", year, people * either(0.01, 0.5), bands["flows"])
        if has_marriages:
            add("marriages", year, people * fertility(0.8), bands["marriages"], ["first"])
            for duration in ("0", "1-4", "5+"):
                tables.add("divorces", area, year, duration, random.poisson(people[0, 0] / 10))
        for sex in either(SEXES, SEXES, ("total",), ()):
            tables.add("births", area, year, sex, random.poisson(people[0, 0]))
        if fertility_kind and random.random() >= gaps:
            births, labels = grouped(random.poisson(people[0] * fertility()), mothers)
            women = grouped(people[0], mothers)[0] if fertility_kind == "fertility_rates" else 1
            for label, value in zip(labels, births / women, strict=True):
                tables.add(
                    fertility_kind,
                    area,
                    year,
                    label,
                    value if fertility_kind == "births_by_age" else min(value, 0.4),
                )


def add_areas(tables):
    for seed in [*range(AREAS - 1), 140]:  # in the last, only the men have whole accounts
        add_register(tables, f"random {seed}", np.random.default_rng(seed))


def test_every_area_is_built_and_every_lacking_life_table_is_explained(made_up):
    assert made_up.value("select count(*) from areas where area like 'random %'") >= AREAS - 1
    tables = "select distinct area, year from life_tables where area like 'random %' and age = 0"
    assert len(made_up.rows(f"{tables} and life_expectancy > 0")) > 30
    assert not made_up.rows(
        f"{tables} and life_expectancy is null "
        "except select area, year from data_notes where message like 'The life table is NULL%'"
    )


def test_no_person_or_birth_is_lost_or_invented(made_up):
    for kind, mart, column, condition in [
        ("population", "population", "population", "date is null"),
        ("births_by_age", "fertility_rates", "births", "true"),
    ]:
        gaps = made_up.column(
            f"""
            with given as (
                select area, year, sum(value) as given from raw.figures
                where kind = '{kind}' and {condition} and area like 'random %' group by all
            )
            select abs(sum({column}) - any_value(given))
            from {mart} join given using (area, year)
            group by area, year having count({column}) = count(*) and not bool_or(method = 'scaled')
            """
        )
        assert len(gaps) > 20
        assert max(gaps) < 1e-5
