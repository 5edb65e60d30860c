"""The workers of a sweep on a Dask cluster.

A task only hands its batch to a child of the Dask worker. Dask cannot end a task, but the task can
end its child, and a run that crashes costs the cluster no worker.
"""

import contextlib
import logging
import pkgutil
import sys
import time
import warnings
from concurrent.futures import Future
from threading import Thread
from typing import Any

import distributed

from acosim._base.errors import InputError
from acosim._sweeps.job import Job, Report, Run
from acosim._sweeps.workers import Processes, WorkerDiedError
from acosim._version import __version__

_TIMEOUT_SECONDS = 10
_PATIENCE_SECONDS = 2  # without workers, before the user is told
_VERSION = pkgutil.resolve_name, "acosim:__version__"  # a call that travels without acosim
_PYTHON = pkgutil.resolve_name, "sys:hexversion"
_CLIENT_LOGS = "distributed.client", "distributed.batched"


class DaskWorkers:
    def __init__(self, job: Job, scheduler: str) -> None:
        self._address = scheduler
        self._checked: set[str] = set()  # workers that have these versions of acosim and Python
        self._last_staffed = time.monotonic()
        self._said_waiting = False
        with contextlib.ExitStack() as stack:
            for log in map(logging.getLogger, _CLIENT_LOGS):  # whose news arrives as errors too
                log.addFilter(self._quiet)
                stack.callback(log.removeFilter, self._quiet)
            self._client = _connect(scheduler)
            stack.callback(self._disconnect)
            try:
                version = self._client.run_on_scheduler(*_VERSION)
            except ImportError as error:
                version = error
            except OSError:
                raise self._lost() from None
            _check_version(f"the Dask scheduler at {scheduler}", version)
            self._threads()
            # As a task's result the job crosses the network once per worker, outlives any of them,
            # and is dropped with its processes when the sweep leaves.
            self._processes = self._client.submit(Processes, job.pack(), pure=False)
            self._cleanup = stack.pop_all()

    def _quiet(self, record: logging.LogRecord) -> bool:
        return record.levelno < logging.INFO

    def _lost(self) -> InputError:
        return InputError(
            f"lost the Dask scheduler at {self._address}; start it again, or run without it"
        )

    def _threads(self) -> int:
        """Counts the cluster's threads, and checks the workers that are new."""
        try:
            threads = self._client.nthreads()
            new = list(threads.keys() - self._checked)
            versions = self._client.run(*_VERSION, workers=new, on_error="return") if new else {}
            pythons = self._client.run(*_PYTHON, workers=new, on_error="return") if new else {}
        except Exception:  # noqa: BLE001 - a client without its scheduler fails in many ways
            raise self._lost() from None
        for worker, version in versions.items():
            python = pythons.get(worker)
            if isinstance(version, str | ImportError) and isinstance(python, int):  # or it has left
                _check_python(f"the Dask worker at {worker}", python)
                _check_version(f"the Dask worker at {worker}", version)
                self._checked.add(worker)
        return sum(threads.values())

    def capacity(self) -> int:
        if threads := self._threads():
            self._last_staffed, self._said_waiting = time.monotonic(), False
        elif not self._said_waiting and time.monotonic() > self._last_staffed + _PATIENCE_SECONDS:
            self._said_waiting = True
            message = f"the Dask cluster at {self._address} has no workers; waiting for some"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
        return max(1, threads)

    def submit(self, runs: list[Run]) -> "Future[Report]":
        future: Future[Report] = Future()
        future.set_running_or_notify_cancel()

        def finish(task: Any) -> None:
            try:
                report = task.result()
            except distributed.KilledWorker:
                report = None
            except BaseException as error:  # noqa: BLE001 - passed on to the sweep
                failure = InputError(f"the Dask cluster failed: {error!r}")
                future.set_exception(failure if self._client.status == "running" else self._lost())
                return
            if report is None:
                future.set_exception(WorkerDiedError())
            else:
                future.set_result(report)

        try:
            task = self._client.submit(_run, self._processes, _Batch(runs), pure=False)
        except Exception:  # noqa: BLE001 - as above
            raise self._lost() from None
        # Fetching a result while the client closes never returns, and Python's exit would wait
        # for Dask's own thread.
        task.add_done_callback(lambda done: Thread(target=finish, args=[done], daemon=True).start())
        return future

    def _disconnect(self) -> None:
        with contextlib.suppress(OSError, distributed.TimeoutError):
            self._client.close()

    def close(self) -> None:
        self._cleanup.close()


class _Client(distributed.Client):  # type: ignore[misc]
    def start(self, **options: Any) -> None:
        """Dask's own waits for ever for a port that accepts the connection and says nothing."""
        super().start(**options, callback_timeout=1.5 * _TIMEOUT_SECONDS)

    def __del__(self) -> None:
        """Dask's own would try to close a client that never connected, and hang."""


def _connect(scheduler: str) -> _Client:
    try:
        return _Client(scheduler, timeout=_TIMEOUT_SECONDS, set_as_default=False)
    except (OSError, RuntimeError, TypeError, ValueError, distributed.TimeoutError) as error:
        if isinstance(error, TypeError) and scheduler.startswith(("tls:", "wss:")):
            raise InputError(
                f"{scheduler} needs TLS certificates: name them in Dask's configuration, as"
                " distributed.comm.tls.ca-file, .client.cert and .client.key"
            ) from None
        raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None


def _check_version(who: str, found: str | ImportError) -> None:
    if found != __version__:
        has = f"has acosim {found}" if isinstance(found, str) else f"cannot load acosim ({found})"
        raise InputError(f"{who} {has}; install acosim {__version__} there and restart it")


def _check_python(who: str, hexversion: int) -> None:
    """Rules travel as bytecode, which another minor version of Python would misread."""
    theirs, ours = (f"{each >> 24}.{each >> 16 & 255}" for each in (hexversion, sys.hexversion))
    if theirs != ours:
        raise InputError(f"{who} has Python {theirs}; start it with Python {ours}, as here")


class _Batch(list[Run]):
    """Dask looks inside a plain list for tasks, and rebuilds the tuples that it finds there."""


def _run(processes: Processes, runs: _Batch) -> Report | None:
    """The task. None means that the batch's process died, or the Dask worker that had it."""
    worker = distributed.get_worker()
    key = worker.get_current_task()

    def is_closing() -> bool:
        return worker.status.name in ("closing", "closed")

    def abandoned() -> bool:
        task = worker.state.tasks.get(key)
        return is_closing() or task is None or task.state == "cancelled"

    # Dask repeats the task of a lost worker, which would multiply the tries that the sweep counts.
    under_way = distributed.Event(key)
    try:
        if under_way.is_set():
            return None
        under_way.set()
        return processes.run(list(runs), abandoned)
    except WorkerDiedError:
        return None
    finally:
        if not is_closing():  # when it has no connection left
            under_way.clear()
