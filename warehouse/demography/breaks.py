"""An area's yearly net migration, with corrections and border changes told apart from moves."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from warehouse.demography.history import History, Note
from warehouse.demography.life_table import Floats
from warehouse.demography.projection import potential_movers

Mask = NDArray[np.bool_]
# Per inhabitant: the least step that is a break at all ages, and that is one whatever its ages.
_SMALLEST_STEP, _HUGE_STEP = 0.004, 0.05
# Few move from this age on, but a new count or border changes their number like any other's.
_SETTLED_AGE = 55


@dataclass(frozen=True)
class Moves:
    """By the history's years."""

    rates: Floats  # net migration per inhabitant; NaN where it is unknown
    inhabitants: Floats
    is_by_age: Mask  # the year's residual can be used, cohort by cohort
    reasons: dict[int, str]  # why a year's residual is taken for a break
    residuals: Floats  # in persons


def _swing(values: Floats) -> float:
    """A standard deviation that outliers do not inflate."""
    return float(1.48 * np.median(np.abs(values - np.median(values))))


def _residuals(history: History, first_age: int = 0) -> tuple[Floats, Floats]:
    """Net migrants, NaN unless they are known for nearly everyone, and the persons at the start."""
    flows = history.net_migration[..., first_age:]
    cohorts = potential_movers(history.population)[..., first_age:]
    covered = np.where(np.isfinite(flows + cohorts), cohorts, 0).sum(axis=(1, 2))
    is_known = (covered > 0) & (covered >= 0.9 * np.nansum(cohorts, axis=(1, 2)))
    persons = np.nansum(history.population[..., first_age:], axis=(1, 2))
    return np.where(is_known, np.nansum(flows, axis=(1, 2)), np.nan), np.maximum(persons, 1)


def _step_reason(
    year: int, rates: Floats, settled_rates: Floats, chance: float, is_shared: bool
) -> str | None:
    """From the year's distance to the five on either side."""
    others = np.flatnonzero(np.isfinite(rates) & (np.abs(np.arange(len(rates)) - year) <= 5))
    others = others[others != year]
    if len(others) < 2:
        is_huge = abs(rates[year]) > max(2 * _HUGE_STEP, 5 * chance)
        return "it is far beyond any year's moves" if is_huge else None
    usual, swing = np.median(rates[others]), max(_swing(rates[others]), chance)
    step = rates[year] - usual
    if abs(step) > max(5 * swing, _HUGE_STEP):
        return "it is far beyond any year's moves"
    if is_shared and abs(step) > max(2 * swing, _SMALLEST_STEP / 2):
        return "its sibling areas step in the same year"
    if len(others) < 3 or abs(step) < max(3 * swing, _SMALLEST_STEP):
        return None
    beside = others[np.abs(others - year) == 1]
    is_lone = ((rates[beside] - usual) / step < 0.5).all()
    settled_step = settled_rates[year] - np.median(settled_rates[others])
    return "it is a lone step at all ages" if is_lone and settled_step / step > 0.5 else None


def yearly_moves(history: History) -> Moves:
    remarks, years = history.remarks, history.years
    residuals, inhabitants = _residuals(history)
    rates, settled_rates = residuals / inhabitants, np.divide(*_residuals(history, _SETTLED_AGE))
    # About one person in ten arrives or leaves in a small place's year.
    chance = np.sqrt(0.1 / inhabitants)

    recorded = np.array([remarks.recorded_migration.get(int(year), np.nan) for year in years])
    recorded = np.where(inhabitants > 1, recorded / inhabitants, np.nan)
    # A register may miss the same moves every year, such as those within the country.
    gaps = rates - recorded
    shared = gaps[np.isfinite(gaps)][-15:]
    usual_gap = float(np.median(shared)) if len(shared) >= 3 else 0.0
    widest_gap = max(5 * _swing(shared), _SMALLEST_STEP / 2) if len(shared) >= 3 else np.nan

    reasons = {}
    for index in np.flatnonzero(np.isfinite(rates) & ~np.isin(years, remarks.ordinary)):
        year = int(years[index])
        reason = remarks.breaks.get(year)
        if not reason and np.isfinite(gaps[index] + widest_gap):
            if abs(gaps[index] - usual_gap) > max(widest_gap, chance[index]):
                reason = "the recorded moves do not show it"
        elif not reason:
            is_shared = year in remarks.shared_steps
            reason = _step_reason(int(index), rates, settled_rates, chance[index], is_shared)
        if reason:
            reasons[int(index)] = reason
    is_by_age = np.isfinite(rates)
    is_by_age[list(reasons)] = False
    rates = np.where(is_by_age, rates, recorded + usual_gap)
    return Moves(rates, inhabitants, is_by_age, reasons, residuals)


def notes_on_moves(history: History, moves: Moves, span: int) -> list[Note]:
    """Of the last `span` years."""
    first, notes = len(moves.rates) - span, []
    for index, reason in moves.reasons.items():
        if index >= first:
            message = (
                f"the net migration of {history.years[index]} ({moves.residuals[index]:+,.0f}) "
                f"is taken for a census correction or a change of borders, as {reason}"
            )
            notes.append(Note("warning", "break_left_out", message))
    is_known = np.isfinite(moves.rates)[-span:]
    if (recorded := history.years[-span:][is_known & ~moves.is_by_age[-span:]]).size:
        message = f"the net migration of {', '.join(map(str, recorded))} is that of recorded moves"
        notes.append(Note("info", "recorded_migration_used", message))
    if 0 < is_known.sum() < min(span, len(moves.rates)) / 2:
        message = f"its net migration is known for only {is_known.sum()} of the last {span} years"
        notes.append(Note("warning", "few_migration_years", message))
    return notes
