"""A wheel, installed outside the checkout, builds and reports without writing into itself."""

import subprocess
import sys
import zipfile

from tests.support import COMMAND, ENVIRONMENT, ROOT, write_csv


def test_an_installed_wheel_holds_the_whole_project(tmp_path):
    packages, work = tmp_path / "site-packages", tmp_path / "work"
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(packages)
    installed = set(packages.rglob("*"))
    assert (packages / "warehouse/sample/denmark_deaths.csv") in installed

    work.mkdir()
    write_csv(work / "births.csv", "area,year,births", [("X", 2000, 10)])
    # The parsed project in the cache serves only if the wheel has every file of it, unchanged.
    environment = ENVIRONMENT | {"PYTHONPATH": str(packages), "PYTHONDONTWRITEBYTECODE": "1"}
    where = [sys.executable, "-c", "from warehouse.store.project import PROJECT; print(PROJECT)"]
    said = [
        subprocess.run(command, cwd=work, env=environment, capture_output=True, text=True)
        for command in (where, [*COMMAND, "build", "births.csv"], [*COMMAND, "report"])
    ]
    assert [done.returncode for done in said] == [0, 0, 0], said
    assert said[0].stdout.strip() == str(packages / "warehouse" / "project")
    assert (work / "lexis-report.html").exists()
    assert set(packages.rglob("*")) == installed
