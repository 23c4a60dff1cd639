"""What the ageing models and their tests add to a build of twelve countries."""

import tempfile
import time
from itertools import pairwise
from pathlib import Path

from benchmarks.measuring import real_countries
from benchmarks.synthetic import write_areas
from warehouse.settings import Settings
from warehouse.store import building


def main() -> None:
    steps = [("start", time.perf_counter())]
    progress = building.Progress(advance=lambda step, *_: steps.append((step, time.perf_counter())))
    with tempfile.TemporaryDirectory() as name:
        source = real_countries() or write_areas(Path(name) / "synthetic", 12)
        building.build(
            Path(name) / "lexis.duckdb", building.Delivery([source]), Settings(), progress
        )
        steps.append(("end", time.perf_counter()))
    ageing = sum(
        end - start
        for (step, start), (_, end) in pairwise(steps)
        if "ageing" in step or "headcount" in step
    )
    rest = steps[-1][1] - steps[0][1] - ageing
    print(
        f"Twelve areas ({source.name}): ageing {ageing:.1f} s, the rest {rest:.1f} s; "
        f"adds {ageing / rest:.0%}"
    )


if __name__ == "__main__":
    main()
