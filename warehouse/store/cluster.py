"""A Dask cluster that builds shards."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from warehouse.store.errors import BuildError
from warehouse.store.project import code_checksum
from warehouse.store.shards import INPUTS, RESULTS
from warehouse.store.workers import Job, build_from_bytes, pack, unpack

CONNECT_SECONDS = 10
WORKER_SECONDS = 60


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._is_stopped = False

    def threads(self) -> int:
        """The cluster's threads, once it has any: without workers, Dask would wait for ever."""
        try:
            self._client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise BuildError(
                f"The Dask scheduler at {self._address} has had no worker for {WORKER_SECONDS} "
                "seconds. Start workers, or unset scheduler."
            ) from None
        return max(sum(self._client.nthreads().values()), 1)

    def build(self, shard: Path, job: Job) -> None:
        """Bring the shard's results to its folder. Dask runs a lost worker's task again."""
        from distributed import KilledWorker
        from distributed.client import FutureCancelledError

        inputs = pack(shard / INPUTS)
        future = self._client.submit(build_from_bytes, inputs, job, code_checksum(), pure=False)
        while not self._is_stopped:
            try:
                unpack(future.result(timeout=1), shard / RESULTS)
                return
            except TimeoutError:
                if future.status == "error":
                    raise
                self.threads()
            except (KilledWorker, FutureCancelledError) as loss:
                raise BuildError(
                    f"The Dask cluster at {self._address} lost a shard, and the warehouse is "
                    f"unchanged: {loss}"
                ) from None

    def stop(self) -> None:
        self._is_stopped = True


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise BuildError(
            "The setting scheduler needs Dask: pip install 'lexis-warehouse[dask]'."
        ) from None
    with ExitStack() as stack:
        # Dask logs each closed connection with a traceback. What matters is raised, and told by us.
        logger = logging.getLogger("distributed")
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL)
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise BuildError(
                f"The Dask scheduler at {address} cannot be reached ({error}). "
                "Start it, or correct or unset scheduler."
            ) from None
        # A shard is megabytes of data by design, which Dask takes for a mistake.
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "Sending large graph")
        yield Cluster(stack.enter_context(client), address)
