"""Fixtures for every test folder. A build takes seconds, so tests share a few."""

import inspect
import os
import shutil
from pathlib import Path

import pytest
from filelock import FileLock

from tests.support import SharedWarehouse, lexis
from warehouse.store.tuning import tune_process

# As the command does, since most tests run it in this process.
tune_process()
# dbt often inspects the stack. For each of xdist's frames, which have no file, `inspect` would
# search every module, and that is a fifth of a build.
inspect.modulesbyfile["<string>"] = "__main__"

# No worker should wait for another. While one parses the project and compiles the simulation,
# the others need neither. Each shared build is then made well before its other modules ask for it,
# and the short modules come last, so that the workers end together.
FIRST = (
    *("test_cli", "sources/", "store/test_updates", "real/test_offices", "real/test_registers"),
    *("models/test_ageing", "store/", "outputs/test_bi", "forecasts/test_real", "regions/"),
    *("forecasts/test_marts", "test_manual", "test_wheel", "real/", "outputs/"),
)


def pytest_configure():
    """Each worker keeps to its share of the cores: builds that compete for them take longer."""
    if (worker := os.environ.get("PYTEST_XDIST_WORKER")) and hasattr(os, "sched_setaffinity"):
        cores, count = sorted(os.sched_getaffinity(0)), int(os.environ["PYTEST_XDIST_WORKER_COUNT"])
        os.sched_setaffinity(0, cores[int(worker.removeprefix("gw")) % count :: count] or cores)


def pytest_collection_modifyitems(items):
    def rank(item):
        name = item.nodeid.removeprefix("tests/")
        return next((i for i, start in enumerate(FIRST) if name.startswith(start)), len(FIRST))

    items.sort(key=rank)


@pytest.fixture(scope="session")
def real_data():
    folder = os.environ.get("LEXIS_TEST_DATA")
    if not folder:
        pytest.skip("LEXIS_TEST_DATA does not name the folder of real files")
    return Path(folder)


@pytest.fixture(scope="session")
def shared_build(tmp_path_factory):
    """`shared_build(name, make)` runs `make(db)` once in a test run, however many workers ask."""
    root = tmp_path_factory.getbasetemp()
    root = root.parent if os.environ.get("PYTEST_XDIST_WORKER") else root

    def built(name, make):
        folder = root / name
        with FileLock(root / f"{name}.lock"):
            if not (folder / "done").exists():
                folder.mkdir(exist_ok=True)
                make(folder / "lexis.duckdb")
                (folder / "done").touch()
        return SharedWarehouse(folder / "lexis.duckdb")

    return built


@pytest.fixture(scope="session")
def demo(shared_build):
    """The bundled sample, as `lexis demo` builds it. What it printed is in demo.txt beside it."""

    def make(db):
        db.with_name("demo.txt").write_text(lexis("demo", cwd=db.parent).stdout)

    return shared_build("demo", make)


@pytest.fixture(scope="session")
def full_demo(shared_build, demo):
    """`lexis demo --full` on top of the demo, as a user comes to it."""

    def make(db):
        shutil.copy(demo.db, db)
        lexis("demo", "--full", "--db", db, "--set", "forecast.paths=200")

    return shared_build("full_demo", make)


@pytest.fixture(scope="session")
def hmd(shared_build, real_data):
    """The twelve countries, with few simulated paths."""
    return shared_build(
        "hmd",
        lambda db: lexis("build", real_data / "hmd", "--db", db, "--set", "forecast.paths=100"),
    )
