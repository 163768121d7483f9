"""Shares a new installation's compiling between two cores.

While the dashboard compiles its quick search and the wakes, a second process compiles the
referee's other kernels into the cache on disk, where the dashboard then finds them."""

import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from core import settings
from core.jobs.worker_process import environment

_COMMAND = [sys.executable, "-P", "-m", "core.jobs.precompile"]
_ONCE = threading.Lock()  # Taken for good by the first visitor who has to wait.


@contextmanager
def compiling_alongside() -> Iterator[None]:
    """Starts the second process if anything has to be compiled meanwhile, and ends it after."""
    from core.compiled import announcing_compilation

    started: list[subprocess.Popen[bytes]] = []

    def start() -> None:
        with suppress(OSError):  # This process then compiles them all.
            if settings.cores() > 1 and _ONCE.acquire(blocking=False):
                quiet = subprocess.DEVNULL
                started.append(subprocess.Popen(_COMMAND, stderr=quiet, env=environment()))

    try:
        with announcing_compilation(start):
            yield
    finally:
        for process in started:
            process.kill()
            process.wait()


if __name__ == "__main__":
    from core.money import cables
    from core.physics import flicker

    flicker.warm_up()
    cables.warm_up()
