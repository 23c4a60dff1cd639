"""Shards in processes, and on Dask clusters that the tests start on this machine."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time

import psutil
import pytest

from tests.made_up import Tables, stable
from tests.support import ENVIRONMENT, Warehouse, assert_same_marts, build
from warehouse.store import cluster, shards, workers
from warehouse.store.errors import BuildError

distributed = pytest.importorskip("distributed")

SELECT = ["population"]
IN_SHARDS = """
import sys, warehouse
from warehouse.store import shards
shards.YEARS_WORTH_A_PROCESS = 1
warehouse.build(sys.argv[1], sys.argv[2], settings={"threads": 2})
"""


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    tables = Tables()
    for area in ("A", "B"):
        tables.history(area, range(2000, 2003), stable())
    return tables.write(tmp_path_factory.mktemp("files") / "all")


def local_cluster(count):
    return distributed.LocalCluster(
        n_workers=count, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )


def shard_processes(pid):
    """Those that the process has started, once there are any."""
    for _ in range(6000):
        children = psutil.Process(pid).children()
        if found := [child for child in children if workers.__name__ in child.cmdline()]:
            return found
        time.sleep(0.02)
    raise TimeoutError


def test_a_cluster_that_loses_a_worker_gives_the_same_marts(files, tmp_path, monkeypatch):
    build(tmp_path / "alone.duckdb", files, select=SELECT)
    monkeypatch.setattr(shards, "YEARS_WORTH_A_PROCESS", 1)
    orphans = []
    with local_cluster(2) as dask:
        pid = dask.workers[0].pid

        def kill_a_worker_at_work():
            orphans.extend(shard_processes(pid))
            os.kill(pid, signal.SIGKILL)

        threading.Thread(target=kill_a_worker_at_work, daemon=True).start()
        settings = {"scheduler": dask.scheduler_address}
        said = build(tmp_path / "dask.duckdb", files, select=SELECT, settings=settings)
    assert "Shard 2 of 2: B" in said
    assert orphans
    assert_same_marts(Warehouse(tmp_path / "dask.duckdb"), Warehouse(tmp_path / "alone.duckdb"))


def test_no_process_outlives_a_killed_build(files, tmp_path):
    command = [sys.executable, "-c", IN_SHARDS, files, tmp_path / "lexis.duckdb"]
    with subprocess.Popen(command, env=ENVIRONMENT, stderr=subprocess.DEVNULL) as process:
        orphans = shard_processes(process.pid)
        process.kill()
    # Left alone, a shard's process would go on to compile its models.
    while any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in orphans):
        time.sleep(0.05)
    assert not list(tmp_path.glob(".lexis.duckdb.build/shard-*/project/target/run"))
    assert not (tmp_path / "lexis.duckdb").exists()


def test_a_scheduler_that_is_not_there_is_a_clear_error(files, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(BuildError, match="cannot be reached"):
            build(tmp_path / "lexis.duckdb", files, settings={"forecast.scheduler": address})
    assert not (tmp_path / "lexis.duckdb").exists()


def test_a_scheduler_without_workers_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.3)
    with (
        local_cluster(0) as dask,
        cluster.connect(dask.scheduler_address) as connected,
        pytest.raises(BuildError, match="no worker"),
    ):
        connected.threads()


def test_a_worker_with_other_code_is_refused():
    job = workers.Job(selection=[], kept=[], threads=1, memory_limit="1GB")
    with pytest.raises(BuildError, match="another release"):
        workers.build_from_bytes({}, job, "another checksum")
