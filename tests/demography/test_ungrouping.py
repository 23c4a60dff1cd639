"""The penalised composite link model, on synthetic counts."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from warehouse.demography.ungrouping import cohort_waves, death_shares, shares_within_groups

AGES = np.arange(111)


def in_groups(values, starts):
    counts, widths = np.full((2, 1, 111), np.nan)
    counts[0, starts] = np.add.reduceat(values, starts)
    widths[0, starts] = np.diff([*starts, 111])
    return counts, widths


def test_an_exponential_curve_comes_back_whole():
    truth = 1e5 * np.exp(-0.03 * AGES)
    starts = list(range(0, 90, 10))
    counts, widths = in_groups(truth, starts)
    shares = shares_within_groups(counts, widths, np.ones(111))[0]
    assert shares * np.repeat(counts[0, starts], np.diff([*starts, 111])) == approx(truth, rel=1e-3)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.sets(st.integers(1, 110), min_size=1, max_size=25),
    st.sampled_from([0.02, 1, 1e3, 1e7]),
    st.integers(0, 1000),
)
def test_every_group_keeps_its_total(limits, size, seed):
    random = np.random.default_rng(seed)
    starts = [0, *sorted(limits)]
    deaths = random.poisson(size * random.exponential(size=111) * (random.random(111) < 0.7)) + (
        AGES == 50
    )
    counts, widths = in_groups(deaths, starts)
    shares = death_shares(counts, widths, random.poisson(3, (1, 111)).astype(float))[0]
    assert np.add.reduceat(shares, starts)[counts[0, starts] > 0] == approx(1)
    assert not (shares < 0).any()


def test_a_schedule_does_not_depend_on_its_company():
    starts = list(range(0, 90, 5))
    one, widths = in_groups(1e4 * np.exp(-((AGES / 60) ** 4)), starts)
    other, _ = in_groups(np.random.default_rng(0).poisson(2, 111).astype(float), starts)
    alone = shares_within_groups(one, widths, np.ones(111))
    together = shares_within_groups(np.vstack([other, one]), np.vstack([widths] * 2), np.ones(111))
    assert np.array_equal(alone[0], together[1])


def test_a_trend_in_births_is_no_wave_and_a_small_cohort_is():
    births = 1000 * 1.02 ** np.arange(30.0)[None]
    assert cohort_waves(births) == approx(np.ones((1, 30)))
    births[0, 15] /= 2
    # The cohort is a fifth of its own trend.
    assert cohort_waves(births)[0, 15] == approx(0.5**0.8)
