"""Dask, on clusters that the tests start on this machine."""

import os
import signal
import socket
from functools import partial

import pytest

from tests.forecasts import synthetic
from warehouse.bridge import workers
from warehouse.bridge.forecasts import forecast_rows
from warehouse.bridge.histories import Base
from warehouse.settings import Settings

distributed = pytest.importorskip("distributed")

SIMULATE = partial(forecast_rows, Settings(forecast={"paths": 600, "horizon": 10}))
BASES = [
    Base(f"synthetic {n}", synthetic.register(500 * n, 8, n).history(), True, False)
    for n in range(1, 21)
]


def local_cluster(count):
    return distributed.LocalCluster(
        n_workers=count, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )


def test_threads_and_a_cluster_that_loses_a_worker_give_the_same_figures():
    alone = [SIMULATE(base, 1) for base in BASES]
    assert list(workers.map_on_threads(SIMULATE, BASES, len(BASES), 3)) == alone

    with local_cluster(2) as cluster:
        results = workers.map_on_cluster(SIMULATE, BASES, cluster.scheduler_address, 2)
        first = next(results)
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert [first, *results] == alone


def test_a_scheduler_that_is_not_there_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(workers.ClusterError, match="cannot be reached"):
            list(workers.map_on_cluster(SIMULATE, BASES, address, 1))


def test_a_scheduler_without_workers_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(workers, "WORKER_SECONDS", 0.3)
    with local_cluster(0) as cluster, pytest.raises(workers.ClusterError, match="no worker"):
        list(workers.map_on_cluster(SIMULATE, BASES, cluster.scheduler_address, 1))


def test_a_worker_with_other_code_is_refused():
    with pytest.raises(workers.ClusterError, match="another release"):
        workers._on_worker(SIMULATE, BASES[0], "another checksum")
