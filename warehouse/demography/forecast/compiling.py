"""How the simulation's loops are compiled and cached."""

import hashlib
import os
from collections.abc import Callable
from importlib import resources
from pathlib import Path
from typing import Any

import numba
import numba.extending

# Numba drops a cached function when its own file changes, but not when one that it calls does.
# Naming the cache after all the compiled sources closes that gap.
_PACKAGE = resources.files("warehouse.demography")
_SOURCES = ["life_table"] + [
    f"forecast/{name}"
    for name in ("compiling", "process", "draws", "kernel", "figures", "quantiles")
]
_VERSION = hashlib.sha256(
    b"".join(_PACKAGE.joinpath(f"{name}.py").read_bytes() for name in _SOURCES)
).hexdigest()[:12]

# Unchecked division lets loops vectorise. Rounding is left strict, so that every processor agrees.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
# Inner functions allocate nothing, and threads would contend for their arrays' reference counts.
_INNER_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}


def inner(function: Callable[..., Any]) -> Any:
    """Compile a function that only compiled code calls."""
    return numba.njit(function, **_INNER_OPTIONS)


def reduction(function: Callable[..., Any]) -> Any:
    """Compile a sum or extreme of finite numbers, which vectorises only if it may be reordered."""
    return numba.njit(function, fastmath=True, **_INNER_OPTIONS)


def formula(function: Callable[..., Any]) -> Any:
    """Compile a scalar formula into the loops that use it, so that they still vectorise."""
    return numba.njit(function, forceinline=True, **_OPTIONS)


def intrinsic(function: Callable[..., Any]) -> Any:
    """Define an operation by the machine instruction that it stands for."""
    return numba.extending.intrinsic(function)


def cached(function: Callable[..., Any]) -> Any:
    """Compile an entry point, and keep the machine code for later runs.

    It goes to the user's cache folder, since numba's own first choice is inside the install. Where
    nothing can be written, every run compiles anew.
    """
    function.__qualname__ += f"_{_VERSION}"
    config: Any = numba.config
    chosen = config.CACHE_DIR
    try:
        if not chosen:
            home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
            config.CACHE_DIR = str(home / "lexis-warehouse")
        return numba.njit(function, cache=True, **_OPTIONS)
    except RuntimeError:
        return numba.njit(function, **_OPTIONS)
    finally:
        config.CACHE_DIR = chosen
