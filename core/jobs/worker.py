"""The worker process: reads requests on standard input, and writes events as lines of JSON."""

import ctypes
import faulthandler
import gc
import json
import logging
import os
import queue
import signal
import sys
import threading
import time
import traceback
from typing import Any

from core.errors import WakewiseError

_PR_SET_PDEATHSIG = 1
# A parent that was alive would have killed the worker long before it was this late.
_OVERDUE_S = 10


class _Channel:
    """The pipes to the parent, moved out of libraries' reach. What they print goes to standard
    error, and their standard input is empty: on Windows, a library that so much as looks at a pipe
    as it loads is held up while another thread waits to read that pipe."""

    def __init__(self) -> None:
        self._orders = os.fdopen(os.dup(0), "rb")
        self._events = os.fdopen(os.dup(1), "wb")
        self._lock = threading.Lock()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)

    def read_until_orphaned(self, orders: queue.SimpleQueue[bytes]) -> None:
        """The pipe closes when the parent ends, however it ends."""
        for line in self._orders:
            orders.put(line)
        os._exit(0)

    def send(self, **event: Any) -> None:
        with self._lock:
            self._events.write(json.dumps(event, allow_nan=False).encode() + b"\n")
            self._events.flush()


class _LogRelay(logging.Handler):
    """Hands warnings and errors to the parent's log, since nobody reads a worker's own output."""

    def __init__(self, channel: _Channel) -> None:
        super().__init__(logging.WARNING)
        self._channel = channel

    def emit(self, record: logging.LogRecord) -> None:
        self._channel.send(log=self.format(record), logger=record.name, level=record.levelno)


def _give_memory_back() -> None:
    """A worker that has grown is replaced, and the next solve would wait for the new one."""
    gc.collect()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def main() -> None:
    """Warm up, then perform each request that arrives, until the parent ends."""
    channel = _Channel()
    logging.getLogger("core").addHandler(_LogRelay(channel))
    if sys.platform == "linux":  # Die with the parent, even while a solver holds the GIL.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    # OR-Tools imports pandas, which would load pyarrow: 60 MB that a worker never uses.
    sys.modules["pyarrow"] = None  # type: ignore[assignment]
    # Hand the GIL over quickly, or building a model starves the bound on the other core.
    sys.setswitchinterval(2e-4)

    gc.disable()  # What is loaded now stays for good, so collecting would only take time.
    from core.jobs import tasks
    from core.jobs.request import Request

    orders: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=channel.read_until_orphaned, args=(orders,), daemon=True).start()
    try:
        tasks.warm_up(lambda: channel.send(compiling=True))
        gc.freeze()
        gc.enable()
        channel.send(ready=True)
        while True:
            order = json.loads(orders.get())
            deadline = time.monotonic() + order["until"] - time.time()
            # This watchdog needs no GIL, so on any system it ends an orphan that holds it.
            overdue_s = max(deadline - time.monotonic(), 0) + _OVERDUE_S
            faulthandler.dump_traceback_later(overdue_s, exit=True)
            tasks.perform(
                Request.from_dict(order["request"]),
                deadline,
                order["memory_mb"],
                lambda index, best: channel.send(index=index, best=best),
            )
            faulthandler.cancel_dump_traceback_later()
            _give_memory_back()
            channel.send(done=True)
    except Exception as error:
        traceback.print_exc()
        channel.send(
            error=traceback.format_exc(),
            out_of_memory=isinstance(error, MemoryError),
            sentence=str(error) if isinstance(error, WakewiseError) else None,
        )
    finally:  # At once: a solver's threads may never end.
        os._exit(1)


if __name__ == "__main__":
    main()
