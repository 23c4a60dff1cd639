"""One country against the fixed cost and the first release; the start of the quick commands."""

import tempfile
from pathlib import Path

from benchmarks.measuring import fixed_cost, lexis, real_countries, released_code
from warehouse import sample


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        empty, released = fixed_cost(folder), released_code(folder)
        print(f"Empty tables: {empty}")
        countries = {"Denmark": [file for file in sample.FILES if "denmark" in file.name]}
        if real := real_countries():
            countries |= {"Bulgaria": [real / "BGR"], "Sweden": [real / "SWE"]}
        for country, paths in countries.items():
            cost = lexis("build", *paths, "--db", folder / f"{country}.duckdb")
            print(f"{country}: {cost}; {cost.seconds / empty.seconds:.2f} times the empty tables")
            first = lexis("build", *paths, "--db", folder / f"{country}-1.duckdb", code=released)
            print(f"  {cost.cpu_seconds / first.cpu_seconds:.2f} times the first release's CPU")
        print(f"lexis --help: {lexis('--help')}")
        print(f"lexis query: {lexis('query', 'from areas', '--db', folder / 'Denmark.duckdb')}")


if __name__ == "__main__":
    main()
