"""The simulation in plain NumPy, with exact samplers and a draw for each mother's age."""

import numpy as np

from warehouse.demography.life_table import life_expectancy, survival_ratios


def simulate_paths(process, paths, seed):
    """Every path's figures for the last year of the process."""
    random = np.random.default_rng(seed)
    people = np.floor(process.population + random.random((paths, 2, 111))).astype(int)
    scores = process.start_spread * random.standard_normal((paths, len(process.transition)))
    for year in range(len(process.log_death_rates)):
        start, total = people, people.sum(axis=(1, 2))
        scores = scores @ process.transition.T
        normals = random.standard_normal(scores.shape)
        scores += process.shock_spread * normals + process.jump_spread * (normals - 1.645).clip(0)
        log_rates = np.tensordot(scores, process.mortality_loadings, (1, 2))
        death_rates = np.exp(process.log_death_rates[year] + log_rates)
        fertility = np.exp(
            process.log_fertility_rates[year] + scores @ process.fertility_loadings.T
        )
        shock = scores @ process.migration_loadings * np.exp(scores @ process.volatility_loadings)
        net_rate = (
            shock.clip(-0.1, 0.1)[:, None, None] * process.mobility - process.departures[year]
        )
        net_rate = net_rate + (scores @ process.tilt_loadings)[:, None, None] * process.tilt
        leaving = (-net_rate).clip(0, 1)
        replaced = np.minimum(process.turnover, 1 - leaving)
        chances = (
            survival_ratios(death_rates),
            leaving + replaced,
            replaced + net_rate.clip(min=0),
            process.arrivals[year] * total[:, None, None],
        )

        older = start[..., :-1].copy()
        older[..., -1] += start[..., -1]
        alive, moved = _live(random, older, *(chance[..., 1:] for chance in chances))
        # Half a woman-year is a fair coin's chance of a whole one.
        both_ends = start[:, 0, 1:] + (alive + moved)[:, 0]
        women = both_ends // 2 + random.binomial(both_ends % 2, 0.5)
        births = random.binomial(women, fertility[:, 1:]).sum(axis=1)
        girls = random.binomial(births, process.girl_share)
        newborn = np.column_stack([girls, births - girls])[..., None]
        infants, infants_moved = _live(random, newborn, *(chance[..., :1] for chance in chances))
        people = np.concatenate([infants + infants_moved, alive + moved], axis=-1)

    by_age = start.sum(axis=1)
    net_migration = moved.sum(axis=(1, 2)) + infants_moved.sum(axis=(1, 2))
    error = process.life_expectancy_error[1] * random.standard_normal(paths)
    return {
        "population": total,
        "births": births,
        "deaths": total + births + net_migration - people.sum(axis=(1, 2)),
        "net_migration": net_migration,
        "life_expectancy_male": life_expectancy(death_rates)[:, 1] + error,
        "mean_age": by_age @ (np.arange(111) + 0.5) / total,
        "share_65_plus": by_age[:, 65:].sum(axis=1) / total,
        "0-4": by_age[:, :5].sum(axis=1),
        "25-29": by_age[:, 25:30].sum(axis=1),
        "90+": by_age[:, 90:].sum(axis=1),
    }


def _live(random, cohorts, surviving, leaving, attracting, arrivals):
    alive = random.binomial(cohorts, surviving)
    return alive, random.poisson(alive * attracting + arrivals) - random.binomial(alive, leaving)
