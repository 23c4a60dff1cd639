"""The `lexis` command in a process of its own, forked from one that has imported its libraries.

Importing them takes longer than most commands do. Nothing of ours is imported before the fork, so
each command starts as it does for a user. Run as a module, this file is the process that forks.
"""

import atexit
import gc
import importlib
import json
import os
import runpy
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

LIBRARIES = (
    *("dbt.cli.main", "dbt.task.build", "dbt.task.list", "dbt.adapters.duckdb", "duckdb", "numba"),
    *("numba.np.arraymath", "pandas", "pyarrow.compute", "pyarrow.csv", "pyarrow.dataset"),
    *("pydantic.main", "rich.console", "scipy.interpolate", "scipy.optimize", "typer"),
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@cache
def _server(environment):
    server = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=_ONE_THREAD | dict(environment),
    )
    atexit.register(server.communicate)
    return server


def run_forked(arguments, cwd, environment):
    if sys.platform != "linux":
        command = [sys.executable, "-m", "warehouse", *arguments]
        return subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=environment)
    server = _server(tuple(environment.items()))
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, name) for name in ("stdout", "stderr")]
        order = [arguments, str(cwd), [str(file) for file in outputs]]
        print(json.dumps(order), file=server.stdin, flush=True)
        status = int(server.stdout.readline())
        return subprocess.CompletedProcess(arguments, status, *map(Path.read_text, outputs))


def _serve():
    gc.disable()
    for library in LIBRARIES:
        importlib.import_module(library)
    # A fork has none of the default connection's threads, and would wait for them at its end.
    sys.modules["duckdb"].execute("set threads = 1")
    gc.freeze()
    gc.enable()
    for order in sys.stdin:
        if child := os.fork():
            print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
            continue
        arguments, cwd, outputs = json.loads(order)
        for number, file in enumerate([os.devnull, *outputs]):
            os.dup2(os.open(file, os.O_RDWR | os.O_CREAT), number)
        os.chdir(cwd)
        sys.argv = ["lexis", *arguments]
        runpy.run_module("warehouse", run_name="__main__")
        return


if __name__ == "__main__":
    _serve()
