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
def normal_quantile(chance: Single) -> Single:
    """Formula 26.2.23 of Abramowitz and Stegun's Handbook, which errs by less than 0.00045."""
    tail = np.sqrt(-TWO * log(min(chance, ONE - chance)))
    above = float32(2.515517) + tail * (float32(0.802853) + tail * float32(0.010328))
    below = float32(1.432788) + tail * (float32(0.189269) + tail * float32(0.001308))
    size = tail - above / (ONE + tail * below)
    return size if chance > HALF else -size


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
def count_quantiles(trials: Lanes, chance: Lanes, scratch: Lanes, out: Lanes) -> None:
    """Binomial counts at the quantiles in scratch[0], which is overwritten.

    A negative chance asks for a Poisson count whose mean is `trials`. Small counts add up their
    probabilities exactly. Large ones take the Cornish-Fisher expansion, corrected for whole
    numbers, whose distribution function is within 0.0015 of the true one.
    """
    uniform, mass, mean, rarer = scratch[0], scratch[1], scratch[2], scratch[3]
    small = int32(0)
    for lane in range(LANES):
        # Counting the rarer outcome keeps the exact search short.
        rarer[lane] = max(min(chance[lane], ONE - chance[lane]), ZERO)
        mean[lane] = trials[lane] * (ONE if chance[lane] < ZERO else rarer[lane])
        small = int32(small + (mean[lane] * (ONE - rarer[lane]) < EXACT_BELOW_VARIANCE))
        out[lane] = ZERO
    if small < LANES:
        _expand_large(uniform, mean, rarer, out)
    if small > 0:
        _search_small(uniform, mean, rarer, mass, out)
    for lane in range(LANES):
        count = out[lane] if chance[lane] < ZERO else min(out[lane], trials[lane])
        out[lane] = trials[lane] - count if chance[lane] > HALF else count


@inner
def _expand_large(uniform: Lanes, mean: Lanes, chance: Lanes, out: Lanes) -> None:
    for lane in range(LANES):
        normal, rare = normal_quantile(uniform[lane]), chance[lane]
        variance, both = mean[lane] * (ONE - rare), rare * (ONE - rare)
        deviation, square = np.sqrt(variance + TINY), normal * normal
        skew = (TWO + TWO * rare + (ONE - TWO * rare) * square) * float32(1 / 6)
        tails = float32(14) * both - TWO - (ONE + TWO * both) * square
        count = mean[lane] + (normal * (deviation + tails / (float32(72) * deviation)) + skew)
        out[lane] = ZERO if variance < EXACT_BELOW_VARIANCE else max(np.floor(count), ZERO)


@inner
def _search_small(left: Lanes, mean: Lanes, chance: Lanes, mass: Lanes, out: Lanes) -> None:
    """Take the probabilities of 0, 1, 2... from each uniform until it is used up."""
    for lane in range(LANES):
        rare = chance[lane]
        is_small = mean[lane] * (ONE - rare) < EXACT_BELOW_VARIANCE
        # -log(1 - p) / p as a series, which holds at p = 0 too.
        scale = ONE / (TWO - rare)
        hazard = TWO * scale * _atanh_over_argument(rare * rare * scale * scale)
        mass[lane] = exp(-mean[lane] * hazard)
        left[lane] = left[lane] - mass[lane] if is_small else -ONE
        mean[lane] /= ONE - rare
        chance[lane] = rare / (ONE - rare)
    count, searching = ZERO, int32(1)
    while searching:
        searching, share = int32(0), ONE / (count + ONE)
        for lane in range(LANES):
            following = mass[lane] * (mean[lane] - count * chance[lane]) * share
            # Rounding can leave a crumb of the uniform that no probability will ever cover.
            goes_on = (left[lane] > ZERO) & (following > float32(1e-9))
            mass[lane] = following if goes_on else ZERO
            left[lane] -= following
            out[lane] += ONE if goes_on else ZERO
            searching = int32(searching | (goes_on & (left[lane] > ZERO)))
        count += ONE


@inner
def draw_counts(stream: Stream, trials: Lanes, chance: Lanes, scratch: Lanes, out: Lanes) -> None:
    """Draw one binomial or Poisson count for each path; see `count_quantiles`."""
    draw_uniforms(stream, scratch[0])
    count_quantiles(trials, chance, scratch, out)
