"""One worker process as its parent sees it. No call here waits on what the process does."""

import atexit
import json
import logging
import os
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import psutil

from core import limits, paths

Event = dict[str, Any]

# Not multiprocessing, whose spawn would run the dashboard's script again.
COMMAND = [sys.executable, "-P", "-m", "core.jobs.worker"]

_NICE = 10
_ONE_THREAD = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def environment() -> dict[str, str]:
    """For a process of ours: it finds this Wakewise, and keeps to one thread and little memory."""
    search_path = [str(paths.IMPORT_ROOT), os.environ.get("PYTHONPATH")]
    own = {"PYTHONPATH": os.pathsep.join(filter(None, search_path)), "MALLOC_ARENA_MAX": "2"}
    return os.environ | dict.fromkeys(_ONE_THREAD, "1") | own


def _lower_priority(pid: int) -> None:
    """So that pages are drawn before a solver gets its turn."""
    with suppress(psutil.Error):
        psutil.Process(pid).nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", _NICE))
    # Linux may share the cores between sessions first, and a worker is alone in its own.
    with suppress(OSError), Path(f"/proc/{pid}/autogroup").open("r+b", buffering=0) as session:
        session.write(b"%d" % _NICE)


class WorkerProcess:
    """A worker process, with threads that carry orders to it and events from it.

    On Linux it dies with the thread that made it, so make it in one that stays."""

    def __init__(self, low_priority: bool) -> None:
        # A group of its own keeps Ctrl-C from it.
        self._process = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("WAKEWISE_DEBUG") else subprocess.DEVNULL,
            env=environment(),
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        if low_priority:
            _lower_priority(self._process.pid)
        self._orders: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._events: queue.SimpleQueue[Event] = queue.SimpleQueue()
        for relay, pipe in (
            (self._speak, self._process.stdin),
            (self._listen, self._process.stdout),
        ):
            threading.Thread(target=relay, args=(pipe,), daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, order: Event) -> None:
        self._orders.put(json.dumps(order).encode() + b"\n")

    def receive(self, wait_s: float) -> Event:
        """The next event, or an empty one. The last of all is an `error`."""
        try:
            return self._events.get(timeout=wait_s)
        except queue.Empty:
            return {}

    def memory_mb(self) -> float:
        with suppress(psutil.Error):
            return sum(member.memory_info().rss for member in self._family()) / limits.MB
        return 0.0

    def kill(self) -> None:
        for member in self._family():
            with suppress(psutil.Error):
                member.kill()
        self._process.wait()
        self._orders.put(b"")

    def _family(self) -> list[psutil.Process]:
        """On Windows a virtual environment's python.exe is a launcher with a child."""
        with suppress(psutil.Error):
            if self.alive:
                head = psutil.Process(self._process.pid)
                return [head, *(head.children(recursive=True) if psutil.WINDOWS else ())]
        return []

    def _speak(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            while order := self._orders.get():
                pipe.write(order)
                pipe.flush()

    def _listen(self, pipe: IO[bytes]) -> None:
        with pipe:
            for line in pipe:
                # A killed worker may leave half a line, and a site's start-up code may print.
                with suppress(ValueError):
                    if line.startswith(b"{"):
                        self._take(json.loads(line))
        self._events.put({"error": "its output closed"})

    def _take(self, event: Event) -> None:
        if "log" in event:
            logging.getLogger(event["logger"]).log(event["level"], "%s", event["log"])
        else:
            self._events.put(event)


_AHEAD: list[WorkerProcess] = []


def start_ahead() -> None:
    """Start the first worker now, so that it loads while a command does its own slow imports.

    Call it from the main thread. Once those imports are done, it does nothing."""
    if not _AHEAD and "core.jobs.queue" not in sys.modules:
        _AHEAD.append(WorkerProcess(low_priority=False))
        atexit.register(_AHEAD[0].kill)


def new_process(low_priority: bool) -> WorkerProcess:
    """The worker that was started ahead, if there is one that suits, or else a new one."""
    return _AHEAD.pop() if _AHEAD and not low_priority else WorkerProcess(low_priority)
