"""Making Ctrl-C final, even inside code that never returns to Python, such as a Lua pattern."""

import contextlib
import os
import signal
import sys
import threading
from collections.abc import Iterator

from acosim import _core

INTERRUPTED = 130
_GRACE_SECONDS = 0.6  # for the command to end in good order
_FLUSH_SECONDS = 0.2


@contextlib.contextmanager
def enforcing_interrupts() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    signals, notifier = os.pipe()
    os.set_blocking(notifier, False)
    finished = threading.Event()
    previous = signal.set_wakeup_fd(notifier, warn_on_full_buffer=False)
    # Under a tight limit on threads the command should still run, only without this backstop.
    with contextlib.suppress(RuntimeError):
        threading.Thread(target=_watch, args=(signals, finished), daemon=True).start()
    try:
        yield
    finally:
        finished.set()
        signal.set_wakeup_fd(previous)
        os.close(notifier)


def _watch(signals: int, finished: threading.Event) -> None:
    while numbers := os.read(signals, 64):
        if signal.SIGINT in numbers and not finished.wait(_GRACE_SECONDS):
            flusher = threading.Thread(target=_flush, daemon=True)  # a full pipe would block it
            flusher.start()
            flusher.join(_FLUSH_SECONDS)
            os._exit(INTERRUPTED)
    os.close(signals)


def _flush() -> None:
    with contextlib.suppress(OSError):
        sys.stdout.flush()
        print("aco: interrupted", file=sys.stderr)
    _core.flush_files()
