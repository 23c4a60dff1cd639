"""150 synthetic areas on two Dask workers of this machine, one of which is killed at work."""

import os
import signal
import sys
import tempfile
import threading
import time
from pathlib import Path

import psutil
from distributed import LocalCluster

from benchmarks.measuring import lexis
from benchmarks.synthetic import write_areas
from tests.support import Warehouse, assert_same_marts


def kill_at_work(pid: int) -> None:
    while not psutil.Process(pid).children():
        time.sleep(0.5)
    time.sleep(10)
    os.kill(pid, signal.SIGKILL)
    print("Killed a worker while it built a shard", flush=True)


def main(count: int = 150) -> None:
    with tempfile.TemporaryDirectory() as name:
        files = write_areas(Path(name) / "input", count)
        alone, clustered = Path(name) / "alone.duckdb", Path(name) / "clustered.duckdb"
        print(f"In local processes: {lexis('build', files, '--db', alone)}", flush=True)
        with LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as dask:
            threading.Thread(target=kill_at_work, args=[dask.workers[0].pid], daemon=True).start()
            scheduler = f"--set=scheduler={dask.scheduler_address}"
            cost = lexis("build", files, "--db", clustered, scheduler)
        print(f"On the cluster, with the CPU and memory of the build's own process: {cost}")
        assert_same_marts(Warehouse(clustered), Warehouse(alone))
        print("Every mart is the same")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
