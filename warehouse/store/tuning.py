"""What every process of ours sets for itself, as it starts."""

import gc
import os

# The fits' matrices are small, so further threads of the linear algebra would only spin.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def tune_process() -> None:
    """The limit on threads holds only if NumPy is imported after this."""
    # dbt makes millions of small objects; the default threshold spends seconds sweeping them.
    gc.set_threshold(100_000, 20, 100)
    os.environ.update({**ONE_THREAD, **os.environ})
