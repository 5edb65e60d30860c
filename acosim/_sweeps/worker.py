"""A local worker process: reads batches from one pipe and writes reports to another."""

import os
import pickle
import queue
import sys
import threading
import warnings
from typing import Any, BinaryIO

from acosim._sweeps.job import run_batch


def _listen(pipe: BinaryIO, inbox: "queue.SimpleQueue[Any]") -> None:
    try:
        while True:
            inbox.put(pickle.load(pipe))
    finally:  # the sweep is over, or was killed: so is any run in hand
        os._exit(0)


def main(requests: int, replies: int) -> None:
    warnings.showwarning = lambda message, *_, **__: print(
        f"aco: warning: {message}", file=sys.stderr
    )
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(os.fdopen(requests, "rb"), inbox), daemon=True).start()
    job, outbox = inbox.get(), os.fdopen(replies, "wb")
    while True:
        pickle.dump(run_batch(job, inbox.get()), outbox)
        outbox.flush()
