"""A small warehouse of awkward names, a PostgreSQL server and a browser, all on this machine."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

import warehouse
from tests.made_up import AWKWARD_NAMES, Tables, stable

IS_ROOT = os.geteuid() == 0


@pytest.fixture(scope="session")
def awkward(shared_build):
    def make(db):
        tables = Tables()
        for name in AWKWARD_NAMES:
            tables.add("areas", name, name, "")
            tables.one_table(name, stable(), stable() / 80)
        warehouse.build(str(tables.write(db.parent / "input")), db, settings={"forecast.paths": 50})

    return shared_build("awkward", make)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture(scope="session")
def postgres():
    """The URL of a server of our own. It refuses to run as root, so then it runs as nobody."""
    programs = [*Path("/usr/lib/postgresql").glob("*/bin/initdb"), shutil.which("initdb")]
    if not programs[0]:
        pytest.skip("PostgreSQL is not installed")
    user = "nobody" if IS_ROOT else None
    with tempfile.TemporaryDirectory() as name:
        folder, port = Path(name), free_port()
        (folder / "password").write_text("s3cret-word")
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [Path(programs[0]).with_name(program), "-D", folder / "data", *arguments]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run(
            "initdb",
            "-U",
            "analyst",
            "--pwfile=password",
            "-A",
            "scram-sha-256",
            "-E",
            "UTF8",
            "--locale=C",
            "-N",
        )
        options = f"-p {port} -h 127.0.0.1 -k '' -c fsync=off"
        run("pg_ctl", "-o", options, "-l", "log", "-w", "start")
        yield f"postgresql://analyst:s3cret-word@127.0.0.1:{port}/postgres"
        run("pg_ctl", "-m", "immediate", "stop")


@pytest.fixture(scope="session")
def browser():
    from selenium import webdriver

    if not (shutil.which("chromium") and shutil.which("chromedriver")):
        pytest.skip("Chromium and its driver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in [
        "headless",
        "disable-gpu",
        "disable-quic",
        "no-first-run",
        "disable-background-networking",
        "disable-component-update",
        "disable-sync",
        "disable-dev-shm-usage",
        "window-size=1200,900",
    ] + ["no-sandbox"] * IS_ROOT:
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver
