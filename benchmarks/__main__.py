"""`python -m benchmarks [NAME ...]`: all of them, or those named."""

import subprocess
import sys

NAMES = (
    "one_country",
    "ageing",
    "ungrouping",
    "loading",
    "kernel",
    "incremental",
    "scale",
    "cluster",
)

for name in sys.argv[1:] or NAMES:
    print(f"\n== {name}", flush=True)
    # Each in a process of its own, so that none inherits another's memory.
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
