"""Bounds on each approximation that the kernel makes, against SciPy."""

import numba
import numpy as np
import pytest
from scipy import stats

from warehouse.demography.forecast import draws
from warehouse.demography.forecast.draws import LANES
from warehouse.demography.forecast.process import QUANTILES
from warehouse.demography.forecast.quantiles import summarise_ages, summarise_figures

GRID = ((np.arange(200 * LANES) + 0.5) / (200 * LANES)).astype(np.float32)


@numba.njit
def counts_at(uniforms, trials, chance):
    out, scratch = np.empty_like(uniforms), np.empty((draws.COUNT_SCRATCH_ROWS, LANES), np.float32)
    for block in range(len(uniforms)):
        for lane in range(LANES):
            scratch[0, lane] = uniforms[block, lane]
        if chance[0] < 0:
            draws.poisson_quantiles(trials, scratch, out[block])
        else:
            draws.binomial_quantiles(trials, chance, scratch, out[block])
    return out


@numba.njit
def fill_uniforms(stream, out):
    for block in range(len(out)):
        draws.draw_uniforms(stream, out[block])


def sample(trials, chance, uniforms=GRID):
    lanes = (np.full(LANES, value, np.float32) for value in (trials, chance))
    return counts_at(uniforms.reshape(-1, LANES), *lanes).ravel().astype(float)


def distance(counts, law):
    """The largest gap between the two distribution functions."""
    values = np.unique(counts)
    return np.abs(
        np.searchsorted(np.sort(counts), values, "right") / len(counts) - law.cdf(values)
    ).max()


def test_exp_and_log_hold_to_single_precision():
    for power in np.linspace(-30, 10, 400, dtype=np.float32):
        assert draws.exp(power) == pytest.approx(np.exp(float(power)), rel=4e-7)
    for value in np.geomspace(1e-8, 0.5, 400, dtype=np.float32):
        assert draws.log(value) == pytest.approx(np.log(float(value)), rel=4e-7)


def test_normal_quantiles_are_within_their_published_bound():
    chances = np.concatenate([GRID[::97], np.geomspace(6e-8, 0.01, 50, dtype=np.float32)])
    for chance in chances:
        assert draws.normal_quantile(chance) == pytest.approx(
            stats.norm.ppf(float(chance)), abs=4.6e-4
        )


def test_uniforms_are_uniform_and_the_halves_of_a_word_unrelated():
    out = np.empty((400, LANES), np.float32)
    fill_uniforms(np.array([7], np.uint64), out)
    assert out.min() > 0 and out.max() < 1
    assert stats.kstest(out.ravel(), "uniform").pvalue > 0.001
    assert stats.pearsonr(*(half.ravel() for half in np.hsplit(out, 2))).pvalue > 0.001


@pytest.mark.parametrize("trials", [0, 1, 2, 7, 15, 16, 17, 25, 45, 90, 401, 5000, 1_000_000])
def test_binomial_counts(trials):
    for chance in (0, 1e-6, 1e-3, 0.01, 0.1, 0.2, 0.35, 0.5, 0.7, 0.99, 1):
        counts, law = sample(trials, chance), stats.binom(trials, chance)
        # A count of the rarer outcome is taken from the trials, which mirrors the uniform.
        assert distance(counts, law) < (1e-4 if law.var() < 3.99 else 0.0015)
        assert counts.mean() == pytest.approx(
            law.mean(), abs=1e-3 * law.std() + 1e-4 + 1e-7 * trials
        )
        assert counts.var() == pytest.approx(law.var(), rel=0.003, abs=1e-3)


@pytest.mark.parametrize("mean", [0, 0.01, 1, 3.99, 4, 6, 30, 1e5])
def test_poisson_counts(mean):
    assert distance(sample(mean, -1), stats.poisson(mean)) < (1e-4 if mean < 4 else 0.0015)


@pytest.mark.parametrize(("trials", "chance"), [(3, 0.4), (15, 0.5), (17, 0.5), (3.9, -1)])
def test_the_most_extreme_uniforms_give_possible_counts(trials, chance):
    counts = sample(trials, chance, np.tile(np.float32([2**-24, 1 - 2**-24]), LANES // 2))
    assert counts.min() >= 0 and counts.max() <= (trials if chance > 0 else 25)


def expected_summary(values):
    return np.stack([values.mean(axis=-1), *np.quantile(values, QUANTILES, axis=-1)], axis=-1)


@pytest.mark.parametrize("paths", [2, 3, 5, 11, 12, 21, 22, 256, 700])
def test_quantiles_by_counting_are_numpys(paths):
    random = np.random.default_rng(paths)
    blocks = -(-paths // LANES)
    means = np.geomspace(0.01, 1e7, 111)[:, None]
    people = random.poisson(means, (blocks, 2, 111, LANES)).astype(np.float32)
    by_path = np.concatenate(list(people), axis=-1)[..., :paths].astype(float)
    out = np.empty((111, 3, 6))
    summarise_ages(people, paths, 0, 1, out)
    expected = expected_summary(np.stack([*by_path, by_path.sum(axis=0)], axis=1))
    assert out == pytest.approx(expected, rel=1e-12)

    figures, out = random.standard_cauchy((blocks, 40, LANES)), np.empty((40, 6))
    summarise_figures(figures, paths, 0, 1, out)
    assert out == pytest.approx(expected_summary(np.concatenate(list(figures), axis=-1)[:, :paths]))


def test_undefined_paths_are_left_out_unless_they_are_half():
    figures, out = np.tile(np.arange(LANES, dtype=float), (1, 2, 1)), np.empty((2, 6))
    figures[0, 0, 201:] = figures[0, 1, 128:] = np.nan
    summarise_figures(figures, LANES, 0, 1, out)
    assert out[0] == pytest.approx([100, 10, 20, 100, 180, 190])
    assert np.isnan(out[1]).all()
