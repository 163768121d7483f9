"""A visitor without a browser. It speaks Streamlit's own protocol, so that thirty of them load the
server as thirty tabs would, and leave the cores to the server."""

import re
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any
from urllib.request import ProxyHandler, build_opener

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from benchmarks.browser import PATIENCE_S, Server

_LONGEST_SOLVE_S = 600  # Its wait in the queue included.
_CUT_SHORT = re.compile("of memory|ended unexpectedly|no layout was found|found no layout", re.I)
_TO_RUN_AGAIN = ForwardMsg.FINISHED_EARLY_FOR_RERUN


class Guest(AbstractContextManager["Guest"]):
    def __init__(self, server: Server) -> None:
        self.server = server
        self.errors: list[str] = []
        self.elements: list[tuple[str, Any]] = []  # What the last run drew, each with its kind.
        address = server.url.replace("http", "ws", 1) + "/_stcore/stream"
        self._socket = connect(
            address, max_size=None, open_timeout=PATIENCE_S, ping_interval=None, proxy=None
        )
        self._page = self._page_hash = self._session = ""
        self._timers: dict[str, list[float]] = {}  # By fragment: its interval, and when it is due.

    def __exit__(self, *_: object) -> None:
        self._socket.close()

    def go(self, page: str) -> float:
        """Returns the seconds until the page was whole."""
        began, self._page, self._page_hash = time.monotonic(), page, ""
        self._run()
        return time.monotonic() - began

    def set(self, label: str, **value: Any) -> None:
        """`value` is a field of Streamlit's WidgetState, such as `string_value`."""
        self._run(widgets=[{"id": self._find(label).id, **value}])

    def click(self, label: str) -> None:
        self.set(label, trigger_value=True)

    def stay(self, seconds: float, until: Callable[[], bool] = lambda: False) -> None:
        """Reads the page, and reruns its live parts as a browser would."""
        leave = time.monotonic() + seconds
        while not until() and (now := time.monotonic()) < leave:
            due = [name for name, (_, at) in self._timers.items() if at <= now]
            if due:
                self._timers[due[0]][1] = now + self._timers[due[0]][0]
                self._run(fragment=due[0])
            else:
                time.sleep(0.05)

    def solve(self, button: str) -> bool:
        """Presses the button, waits for the end, and says whether every model gave its layout."""
        self.click(button)
        return self.await_answer()

    def await_answer(self) -> bool:
        """Waits for the page's search to end, and says whether it ran to its end and was drawn."""
        self.stay(_LONGEST_SOLVE_S, until=lambda: not self._timers)
        words = (getattr(element, "body", "") for _, element in self.elements)
        faults = [f"/{self._page}: {text}" for text in words if _CUT_SHORT.search(text)]
        self.errors += faults
        is_drawn = any(kind == "plotly_chart" for kind, _ in self.elements)
        return is_drawn and not self._timers and not faults

    def download(self, label: str) -> bytes:
        wanted = {"file_id": self._find(label).deferred_file_id}
        request: Any = {"request_id": "1", "session_id": self._session, "deferred_file": wanted}
        self._socket.send(BackMsg(backend_operation_request=request).SerializeToString())
        while not (message := self._receive()).HasField("backend_operation_response"):
            pass
        address = self.server.url + message.backend_operation_response.deferred_file.url
        with build_opener(ProxyHandler({})).open(address, timeout=PATIENCE_S) as response:
            return bytes(response.read())

    def _find(self, name: str) -> Any:
        """A widget, by its key or its label."""
        for _, element in self.elements:
            identity = getattr(element, "id", "")
            if identity and (
                identity.endswith(f"-{name}") or getattr(element, "label", "") == name
            ):
                return element
        raise LookupError(f"The page /{self._page} has no “{name}”. {self.errors}")

    def _run(self, widgets: list[dict[str, Any]] | None = None, fragment: str = "") -> None:
        state: Any = {
            "page_name": self._page,
            "page_script_hash": self._page_hash,
            "fragment_id": fragment,
            "is_auto_rerun": bool(fragment),
            "widget_states": {"widgets": widgets or []},
        }
        self._socket.send(BackMsg(rerun_script=state).SerializeToString())
        while True:
            message = self._receive()
            kind = message.WhichOneof("type")
            if kind == "new_session" and not message.metadata.run.fragment_ids:
                self._session = message.new_session.initialize.session_id
                self.elements, self._timers = [], {}
            elif kind == "navigation":
                self._page_hash = message.navigation.page_script_hash
            elif kind == "auto_rerun":
                every_s = message.auto_rerun.interval
                self._timers[message.auto_rerun.fragment_id] = [every_s, time.monotonic() + every_s]
            elif kind == "delta" and message.delta.HasField("new_element"):
                self._note(message.delta.new_element)
            elif kind == "script_finished" and message.script_finished != _TO_RUN_AGAIN:
                return

    def _note(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        self.elements.append((kind, getattr(element, kind)))
        if kind == "exception":
            self.errors.append(f"/{self._page}: {element.exception.message}")
        elif kind == "alert" and element.alert.format == Alert.ERROR:
            self.errors.append(f"/{self._page}: {element.alert.body}")

    def _receive(self) -> Any:
        return ForwardMsg.FromString(self._socket.recv(PATIENCE_S, decode=False))
