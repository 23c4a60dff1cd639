"""The parts of one parent, with what their histories say about how they differ from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from warehouse.demography.history import History
from warehouse.demography.life_table import AGES, Floats
from warehouse.demography.migration import PastMigration, past_migration
from warehouse.demography.recent_rates import MAX_POOLED_YEARS
from warehouse.demography.regions import borrowing
from warehouse.demography.regions.borrowing import Curves
from warehouse.demography.regions.exchange import (
    LEAD_YEARS,
    Pool,
    lasting_pool,
    past_cohorts,
    recent_pool,
)
from warehouse.demography.regions.multiregional import Flows, Multiregional, rates_of_leaving


def _up_to(
    position: int, by_year: Floats, of_parent: History, years: int = MAX_POOLED_YEARS
) -> Floats:
    """So many years, ending at a position in the parent's, as (year, cell)."""
    missing = np.full((len(of_parent.deaths) + years, by_year[0].size), np.nan)
    padded = np.concatenate([missing, by_year.reshape(len(by_year), -1)])
    end = len(padded) - (len(of_parent.deaths) - 1 - position)
    return padded[end - years : end]


@dataclass(frozen=True)
class Siblings:
    """All the histories have the same base year."""

    parent: History
    parts: Sequence[History]
    flows: Sequence[Flows] = ()

    @cached_property
    def populations(self) -> Floats:
        return np.array([part.base_population for part in self.parts])

    def _departures(
        self,
        years: Floats,
        parents_rates: Floats,
        counts: Sequence[tuple[Floats, Floats]],
        shape: borrowing.Shape,
    ) -> Curves:
        last = int(years[-1]) if years.size else 0
        events, exposure = (
            np.array([_up_to(last, own[kind], self.parent) for own in counts]) for kind in (0, 1)
        )
        expected = exposure * _up_to(last, parents_rates, self.parent)
        return borrowing.departures(events, expected, shape)

    @cached_property
    def mortality(self) -> Curves:
        counts = [part.mortality_counts for part in self.parts]
        deaths, exposure = self.parent.mortality_counts
        rates = deaths / np.where(exposure > 0, exposure, np.nan)
        return self._departures(
            self.parent.mortality_years, rates, counts, borrowing.mortality_shape()
        )

    @cached_property
    def fertility(self) -> Curves:
        counts = [part.fertility_counts for part in self.parts]
        parent, shape = self.parent, borrowing.fertility_shape()
        return self._departures(parent.fertility_years, parent.fertility_rate, counts, shape)

    @cached_property
    def death_ratios(self) -> Floats:
        """The parts' death rates over the parent's, by part, sex and age."""
        return np.exp(self.mortality.logs).reshape(-1, 2, AGES)

    @cached_property
    def fertility_ratios(self) -> Floats:
        return np.exp(self.fertility.logs)

    @cached_property
    def pasts(self) -> list[PastMigration]:
        return [past_migration(part) for part in self.parts]

    @cached_property
    def multiregional(self) -> Multiregional | None:
        return rates_of_leaving(self.flows, self.parts)

    @cached_property
    def _explained(self) -> Floats | None:
        """The recent net moves that known origins account for. The pools are for the rest."""
        known = self.multiregional
        return known.net_moves(past_cohorts(self.pasts)) if known else None

    @cached_property
    def _recent_pool(self) -> Pool:
        return recent_pool(self.pasts, self._explained)

    @cached_property
    def _lasting_pool(self) -> Pool:
        return lasting_pool(self.pasts, self.migration_leads, self._explained)

    def _known_moves(self, alive: Floats) -> Floats | float:
        return self.multiregional.net_moves(alive) if self.multiregional else 0

    def recent_moves(self, alive: Floats) -> Floats:
        return self._known_moves(alive) + self._recent_pool.net_moves(alive)

    def expected_moves(self, alive: Floats) -> Floats:
        return self._known_moves(alive) + self._lasting_pool.net_moves(alive)

    @cached_property
    def leaving(self) -> Floats:
        """The expected yearly chance of moving to a sibling, by part, sex and age."""
        known = self.multiregional
        return self._lasting_pool.leaving + (known.leaving() if known else 0)

    @cached_property
    def migration_leads(self) -> Floats:
        """Net migration per inhabitant above the siblings', by part and recent year, or NaN."""
        last = len(self.parent.deaths) - 1
        rates = np.array(
            [_up_to(last, past.all_rates, self.parent, LEAD_YEARS)[:, 0] for past in self.pasts]
        )
        weights = np.isfinite(rates) * self.populations.sum(axis=(1, 2))[:, None]
        return rates - np.nansum(rates * weights, axis=0) / np.maximum(weights.sum(axis=0), 1)

    @cached_property
    def level_errors(self) -> tuple[Floats, Floats]:
        """The standard errors of each part's log levels of mortality and of fertility."""
        counts = self.parent.mortality_counts[0], self.parent.fertility_counts[0]
        errors = []
        for curves, events in zip((self.mortality, self.fertility), counts, strict=True):
            weights = events.sum(axis=0).ravel() / max(events.sum(), 1)
            errors.append(np.sqrt(curves.variance_of(np.tile(weights, (len(self.parts), 1)))))
        return errors[0], errors[1]
