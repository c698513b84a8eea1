"""Workers of a Dask cluster, behind the same two methods as the local pool."""

import logging
import pickle
from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import partial
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from typing import Any, TypeVar

from ..errors import InputError, SeqgridError

_Result = TypeVar("_Result")
PATIENCE_SECONDS = 10


class Cluster:
    """A connection to a scheduler that has workers, all with this version of seqgrid."""

    def __init__(self, address: str) -> None:
        try:
            self._dask: Any = import_module("distributed")
        except ImportError:
            raise SeqgridError("--scheduler needs Dask. Install seqgrid with the extra [cluster].") from None
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        self._address = address
        self._version = version("seqgrid")
        self._run_as = _portable_runner()
        try:
            self._client = self._dask.Client(address, timeout=PATIENCE_SECONDS, set_as_default=False)
        except ValueError as error:
            raise InputError(f"{address} is not a scheduler's address like tcp://host:8786: {error}") from None
        except OSError:
            raise SeqgridError(f"No Dask scheduler answers at {address}. Check that it is running.") from None
        try:
            self._await_workers()
            self._check_versions()
        except BaseException:
            self.close()
            raise
        self.size = sum(self._client.nthreads().values())

    def submit(self, call: Callable[[], _Result]) -> Callable[[], _Result]:
        """Start the call, and return a function that waits for its result."""
        if self._client.status != "running":
            raise self._lost()
        future = self._client.submit(self._run_as, self._version, pickle.dumps(call), pure=False)
        return partial(self._result, future)

    def close(self) -> None:
        """Disconnect, which cancels the tasks that are left."""
        self._client.close()

    def _await_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
        except TimeoutError:
            raise SeqgridError(f"The scheduler at {self._address} has no workers. Start some.") from None

    def _check_versions(self) -> None:
        # `version` is from the standard library, so even a worker without seqgrid can answer.
        for worker, answer in self._client.run(version, "seqgrid", on_error="return").items():
            if answer != self._version:
                raise _other_version(f"The worker {worker}", answer, self._version)

    def _result(self, future: Any) -> Any:
        """Workers may join after the first check, so each result comes with its worker's version."""
        found, result = self._wait_for(future)
        if found != self._version:
            raise _other_version("A worker", found, self._version)
        return result

    def _wait_for(self, future: Any) -> Any:
        try:
            while True:
                try:
                    return future.result(timeout=PATIENCE_SECONDS)
                except TimeoutError:
                    if self._client.status != "running":
                        raise self._lost() from None
                    self._await_workers()
        except ImportError as error:
            raise SeqgridError(f"A worker cannot load seqgrid: {error}. {_install(self._version)}") from None
        except (CancelledError, OSError, self._dask.KilledWorker):
            raise self._lost() from None

    def _lost(self) -> SeqgridError:
        return SeqgridError(f"The cluster at {self._address} failed. Nothing is lost: repeat the command.")


def _portable_runner() -> Callable[[str, bytes], tuple[str | None, Any]]:
    """Return the function that every task goes through, which needs the standard library alone.

    Dask sends a nested function as code, and a module's function by its name. So neither the scheduler, which
    unpickles every task, nor a worker that lacks seqgrid, fails on this one.
    """

    def run_as(expected: str, pickled_call: bytes) -> tuple[str | None, Any]:
        try:
            found = version("seqgrid")
        except PackageNotFoundError:
            return None, None
        if found != expected:
            return found, None
        return found, pickle.loads(pickled_call)()

    return run_as


def _other_version(who: str, found: object, expected: str) -> SeqgridError:
    has = f"seqgrid version {found}" if isinstance(found, str) else "no seqgrid"
    return SeqgridError(f"{who} has {has}. {_install(expected)}")


def _install(expected: str) -> str:
    return f"Install seqgrid {expected} with the extra [cluster] for every `dask worker`, then restart it."
