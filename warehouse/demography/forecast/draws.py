"""Random draws for a block of paths at a time, written so that every loop vectorises.

A library's `exp`, `log` and samplers take one number at a time, so single-precision versions
without branches stand here. The tests bound the error of each.
"""

from typing import Any

import numpy as np
from numba import types
from numpy import float32, int32, uint64
from numpy.typing import NDArray

from warehouse.demography.forecast.compiling import formula, inner, intrinsic

Lanes = NDArray[np.float32]
Single = Any  # a float32, which the type checker would not let `min` and `max` return
Stream = NDArray[np.uint64]

# Paths in a block. Each block has its own random stream, so threads cannot change a figure.
LANES = 256
# A count with less variance than this is drawn exactly.
EXACT_BELOW_VARIANCE = float32(4)
COUNT_SCRATCH_ROWS = 4
_STEPS_AT_ONCE = 4

# A bare Python number would widen a whole loop to double precision.
ZERO, HALF, ONE, TWO = float32(0), float32(0.5), float32(1), float32(2)
TINY = float32(1e-20)
_LN2 = float32(np.log(2))


@intrinsic
def _float_from_bits(_context: Any, _bits: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(types.float32))

    return types.float32(types.int32), generate


@intrinsic
def _bits_of_float(_context: Any, _value: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(types.int32))

    return types.int32(types.float32), generate


@formula
def exp(power: Single) -> Single:
    """A power of two times a Taylor series in the remainder; the power is held within ±80."""
    power = min(max(power, float32(-80)), float32(80))
    twos = np.floor(power * float32(1.442695041) + HALF)
    rest = power - twos * float32(0.693359375) + twos * float32(2.12194440e-4)
    series = float32(1 / 24) + rest * (float32(1 / 120) + rest * float32(1 / 720))
    series = ONE + rest * (ONE + rest * (HALF + rest * (float32(1 / 6) + rest * series)))
    return series * _float_from_bits(int32((int32(twos) + 127) << 23))


@formula
def _atanh_over_argument(square: Single) -> Single:
    series = float32(1 / 7) + square * (float32(1 / 9) + square * float32(1 / 11))
    return ONE + square * (float32(1 / 3) + square * (float32(1 / 5) + square * series))


@formula
def log(value: Single) -> Single:
    """The binary exponent, plus a series for a mantissa between √½ and √2."""
    bits = _bits_of_float(value)
    twos = int32(int32(bits - 0x3F3504F3) >> 23)
    mantissa = _float_from_bits(int32(bits - (twos << 23)))
    ratio = (mantissa - ONE) / (mantissa + ONE)
    return float32(twos) * _LN2 + TWO * ratio * _atanh_over_argument(ratio * ratio)


@formula
def _tail_of(chance: Single) -> Single:
    return -TWO * log(min(chance, ONE - chance))


@formula
def _normal_from_tail(square: Single, chance: Single) -> Single:
    tail = np.sqrt(square)
    above = float32(2.515517) + tail * (float32(0.802853) + tail * float32(0.010328))
    below = float32(1.432788) + tail * (float32(0.189269) + tail * float32(0.001308))
    size = tail - above / (ONE + tail * below)
    return size if chance > HALF else -size


@formula
def normal_quantile(chance: Single) -> Single:
    """Formula 26.2.23 of Abramowitz and Stegun's Handbook, which errs by less than 0.00045."""
    return _normal_from_tail(_tail_of(chance), chance)


@inner
def draw_uniforms(stream: Stream, out: Lanes) -> None:
    """Steele, Lea and Flood's SplitMix64. Each word gives two numbers strictly inside (0, 1)."""
    state = stream[0]
    for lane in range(LANES // 2):
        state += uint64(0x9E3779B97F4A7C15)
        word = (state ^ (state >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
        word = (word ^ (word >> uint64(27))) * uint64(0x94D049BB133111EB)
        word ^= word >> uint64(31)
        high, low = int32(word >> uint64(41)), int32(word & uint64(0x7FFFFF))
        out[lane] = (float32(high) + HALF) * float32(2.0**-23)
        out[lane + LANES // 2] = (float32(low) + HALF) * float32(2.0**-23)
    stream[0] = state


@inner
def draw_normals(stream: Stream, out: Lanes) -> None:
    draw_uniforms(stream, out)
    for lane in range(LANES):
        out[lane] = normal_quantile(out[lane])


@inner
def binomial_quantiles(trials: Lanes, chance: Lanes, scratch: Lanes, out: Lanes) -> None:
    """Binomial counts at the quantiles in scratch[0], which is overwritten.

    Small counts add up their probabilities exactly. Large ones take the Cornish-Fisher expansion,
    corrected for whole numbers, whose distribution function is within 0.0015 of the true one.
    """
    uniform, mass, mean, rarer = scratch[0], scratch[1], scratch[2], scratch[3]
    small = int32(0)
    for lane in range(LANES):
        # Counting the rarer outcome keeps the exact search short.
        rare = max(min(chance[lane], ONE - chance[lane]), ZERO)
        expected = trials[lane] * rare
        rarer[lane], mean[lane], out[lane] = rare, expected, ZERO
        small = int32(small + (expected * (ONE - rare) < EXACT_BELOW_VARIANCE))
    if small < LANES:
        _expand_large(uniform, mean, rarer, out)
    if small > 0:
        for lane in range(LANES):
            # -log(1 - p) / p as a series, which holds at p = 0 too.
            rare, expected = rarer[lane], mean[lane]
            scale, over_rest = ONE / (TWO - rare), ONE / (ONE - rare)
            ratio = rare * scale
            mass[lane] = -TWO * expected * scale * _atanh_over_argument(ratio * ratio)
            mean[lane], rarer[lane] = expected * over_rest, rare * over_rest
        _search_small(uniform, mean, rarer, mass, out)
    for lane in range(LANES):
        most = trials[lane]
        count = min(out[lane], most)
        out[lane] = most - count if chance[lane] > HALF else count


@inner
def poisson_quantiles(means: Lanes, scratch: Lanes, out: Lanes) -> None:
    """The same for Poisson counts: the limit of many trials, each with no chance."""
    uniform, mass, mean, chance = scratch[0], scratch[1], scratch[2], scratch[3]
    small = int32(0)
    for lane in range(LANES):
        expected = means[lane]
        mean[lane], mass[lane], chance[lane], out[lane] = expected, -expected, ZERO, ZERO
        small = int32(small + (expected < EXACT_BELOW_VARIANCE))
    if small < LANES:
        _expand_large(uniform, mean, chance, out)
    if small > 0:
        _search_small(uniform, mean, chance, mass, out)


@inner
def _expand_large(uniform: Lanes, mean: Lanes, chance: Lanes, out: Lanes) -> None:
    """Find the large counts, and use up their uniforms."""
    # Here and below, short loops keep the processor busier than one long one.
    for lane in range(LANES):
        out[lane] = _tail_of(uniform[lane])
    for lane in range(LANES):
        out[lane] = _normal_from_tail(out[lane], uniform[lane])
    for lane in range(LANES):
        normal, rare, left = out[lane], chance[lane], uniform[lane]
        variance, both = mean[lane] * (ONE - rare), rare * (ONE - rare)
        deviation, square = np.sqrt(variance + TINY), normal * normal
        skew = (TWO + TWO * rare + (ONE - TWO * rare) * square) * float32(1 / 6)
        tails = float32(14) * both - TWO - (ONE + TWO * both) * square
        count = mean[lane] + (normal * (deviation + tails / (float32(72) * deviation)) + skew)
        is_large = float32(variance >= EXACT_BELOW_VARIANCE)
        out[lane] = is_large * max(np.floor(count), ZERO)
        uniform[lane] = left - is_large


@inner
def _search_small(left: Lanes, growth: Lanes, odds: Lanes, mass: Lanes, out: Lanes) -> None:
    """Take the probabilities of 0, 1, 2... from each uniform until it is used up.

    `mass` starts as the log probability of 0. That of k + 1 is that of k, times
    (growth - k odds) / (k + 1).
    """
    for lane in range(LANES):
        zero, rest = exp(mass[lane]), left[lane]
        left[lane] = rest - zero
        mass[lane] = zero if rest > zero else ZERO
    count, searching = ZERO, int32(1)
    while searching:
        searching = int32(0)
        for lane in range(LANES):
            rest, probability, factor, found = left[lane], mass[lane], growth[lane], int32(0)
            # Several counts at a visit, as fetching a path's numbers takes longer than one step.
            for step in range(1, _STEPS_AT_ONCE + 1):
                found = int32(found + (rest > ZERO))
                probability *= factor * (ONE / (count + float32(step)))
                rest, factor = rest - probability, factor - odds[lane]
            # Rounding can leave a crumb of the uniform that no probability will ever cover.
            goes_on = (rest > ZERO) & (probability > float32(1e-9))
            left[lane], mass[lane] = (rest, probability) if goes_on else (ZERO, ZERO)
            growth[lane] = factor
            out[lane] += float32(found)
            searching = int32(searching | goes_on)
        count += float32(_STEPS_AT_ONCE)


@inner
def draw_binomials(
    stream: Stream, trials: Lanes, chance: Lanes, scratch: Lanes, out: Lanes
) -> None:
    draw_uniforms(stream, scratch[0])
    binomial_quantiles(trials, chance, scratch, out)


@inner
def draw_poissons(stream: Stream, means: Lanes, scratch: Lanes, out: Lanes) -> None:
    draw_uniforms(stream, scratch[0])
    poisson_quantiles(means, scratch, out)
