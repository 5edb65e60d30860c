"""Handing out runs in batches, and again when a worker dies."""

import itertools
from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait

from acosim._sweeps.job import BATCH_SECONDS, Outcome, Report, Run, point_key
from acosim._sweeps.workers import WorkerDiedError, Workers

_LARGEST_BATCH = 500
_TRIES = 3


def dispatch(workers: Workers, runs: Iterator[Run]) -> Iterator[Report]:
    """Reports on every run, in any order. Only a few batches exist at a time."""
    returned: deque[Run] = deque()  # not reached within a batch's time
    suspects: deque[Run] = deque()  # were with a worker that died, and now go alone
    deaths: Counter[tuple[str, int]] = Counter()
    pending: dict[Future[Report], list[Run]] = {}
    size = 1

    def next_batch() -> list[Run]:
        if suspects:
            return [suspects.popleft()]
        batch = [returned.popleft() for _ in range(min(size, len(returned)))]
        return batch or list(itertools.islice(runs, size))

    while True:
        room = 2 * workers.capacity()
        while len(pending) < room and (batch := next_batch()):
            pending[workers.submit(batch)] = batch
        if not pending:
            return
        # The timeout lets a cluster that has grown be noticed.
        for future in wait(pending, timeout=5, return_when=FIRST_COMPLETED).done:
            batch = pending.pop(future)
            try:
                report = future.result()
            except WorkerDiedError:
                identity = point_key(batch[0].point), batch[0].number
                deaths[identity] += len(batch) == 1
                if deaths[identity] < _TRIES:
                    suspects.extend(batch)
                    continue
                report = Report([Outcome(batch[0], [], "its worker died each time")], 1, set(), {})
            returned.extend(batch[len(report.outcomes) :])
            fitting = BATCH_SECONDS * len(report.outcomes) / max(report.seconds, 1e-6)
            size = max(1, min(int(fitting), 4 * size, _LARGEST_BATCH))
            yield report
