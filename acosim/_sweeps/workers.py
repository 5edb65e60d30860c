"""Where runs happen: in local processes, or on a Dask cluster."""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, Protocol

from acosim._errors import InputError
from acosim._sweeps.job import Job, Report, Run, run_batch


class WorkerDiedError(Exception):
    pass


class Workers(Protocol):
    def capacity(self) -> int:
        """How many batches can run at once."""

    def submit(self, runs: list[Run]) -> "Future[Report]": ...

    def close(self) -> None:
        """Abandons whatever is under way."""


class _Process:
    """Unlike multiprocessing's, this neither forks a threaded parent nor imports its main module,
    and its death takes no other worker with it."""

    def __init__(self, packed: bytes) -> None:
        (their_in, our_out), (our_in, their_out) = os.pipe(), os.pipe()
        self._requests, self._replies = os.fdopen(our_out, "wb"), os.fdopen(our_in, "rb")
        self._packed: bytes | None = packed
        start = (
            f"import sys; sys.path[0] = {str(Path(__file__).parents[2])!r}\n"
            f"from acosim._sweeps.worker import main; main({their_in}, {their_out})"
        )
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-c", start],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                pass_fds=(their_in, their_out),
                start_new_session=True,  # Ctrl-C is the sweep's to handle
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )
        finally:
            os.close(their_in)
            os.close(their_out)

    def run(self, runs: list[Run]) -> Report:
        try:
            if self._packed:
                pickle.dump(self._packed, self._requests)
                self._packed = None
            pickle.dump(runs, self._requests)
            self._requests.flush()
            report: Report = pickle.load(self._replies)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise WorkerDiedError from None
        return report

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        self._replies.close()
        with contextlib.suppress(OSError):
            self._requests.close()


class LocalWorkers:
    def __init__(self, job: Job, count: int) -> None:
        self._packed, self._count = job.pack(), count
        self._threads = ThreadPoolExecutor(count)  # each waits on one process
        self._idle: queue.SimpleQueue[_Process] = queue.SimpleQueue()
        self._all: set[_Process] = set()
        self._closed = False

    def capacity(self) -> int:
        return self._count

    def submit(self, runs: list[Run]) -> "Future[Report]":
        try:
            return self._threads.submit(self._run, runs)
        except RuntimeError:
            raise OSError("the system cannot start that many workers; lower --jobs") from None

    def _run(self, runs: list[Run]) -> Report:
        try:
            process = self._idle.get_nowait()
        except queue.Empty:
            self._all.add(process := _Process(self._packed))
        try:
            if self._closed:
                raise WorkerDiedError
            report = process.run(runs)
        except WorkerDiedError:
            self._all.discard(process)
            process.close()
            raise
        self._idle.put(process)
        return report

    def close(self) -> None:
        self._closed = True
        for process in list(self._all):
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._all:
            process.close()


def _run_on_cluster(job: list[bytes], runs: list[Run]) -> Report:
    return run_batch(job[0], runs)


class DaskWorkers:
    def __init__(self, job: Job, scheduler: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                f"--scheduler needs Dask: {sys.executable} -m pip install distributed"
            ) from None
        self._killed = distributed.KilledWorker
        try:
            self._client = distributed.Client(scheduler, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
        # As a task's result the job crosses the network once per worker, and outlives any of them.
        self._job = self._client.submit(list, [job.pack()], pure=False)

    def capacity(self) -> int:
        return max(1, sum(self._client.nthreads().values()))

    def submit(self, runs: list[Run]) -> "Future[Report]":
        future: Future[Report] = Future()
        future.set_running_or_notify_cancel()

        def finish(task: Any) -> None:
            try:
                future.set_result(task.result())
            except self._killed:
                future.set_exception(WorkerDiedError())
            except BaseException as error:  # noqa: BLE001 - passed on to the sweep
                future.set_exception(InputError(f"the Dask cluster failed: {error!r}"))

        task = self._client.submit(_run_on_cluster, self._job, _Batch(runs), pure=False)
        task.add_done_callback(finish)
        return future

    def close(self) -> None:
        self._client.close()


class _Batch(list[Run]):
    """Dask looks inside a plain list for tasks, and rebuilds the tuples that it finds there."""
