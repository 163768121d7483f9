"""Asks a service for one whole reply, or raises a ServiceError with the cause and the remedy."""

import json
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter
from urllib3 import exceptions
from urllib3.util import Retry

from core import limits, settings
from core.errors import ServiceError
from core.version import __version__

_LATER = "try again in a minute"
_CONNECT_S = 10
# Not after a time-out, a 504 or a 429: the service has then done the work, or asks to be let be.
_RETRY = Retry(
    total=2,
    read=False,
    other=0,
    status_forcelist=(500, 502, 503),
    allowed_methods=None,
    backoff_factor=0.25,
    respect_retry_after_header=False,
    raise_on_status=False,
)


@dataclass(frozen=True)
class Service:
    """A public service. Its address comes from the host's settings alone."""

    title: str  # As in "the wind service".
    setting: str
    default_url: str
    patience_s: float

    @property
    def url(self) -> str:
        return settings.text(self.setting) or self.default_url

    @property
    def host(self) -> str:
        """For telling a visitor beforehand who is sent the place."""
        with suppress(ValueError):
            return urlsplit(self.url).hostname or ""
        return ""

    def failure(self, cause: str, remedy: str = _LATER) -> ServiceError:
        return ServiceError(f"The {self.title} service {cause}: {remedy}.")

    def garbled(self) -> ServiceError:
        return self.failure("sent a reply that is not the data that was asked for")

    @staticmethod
    def check_online() -> None:
        if settings.is_offline():
            raise ServiceError(
                "Wakewise is set to work offline, and asks no service: use files of your own, or "
                "have the host unset WAKEWISE_OFFLINE."
            )

    def json(self, object_hook: Callable[[Any], Any] | None = None, **request: Any) -> Any:
        """The reply's JSON object."""
        body = self.body(self.url, **request)
        if body.lstrip()[:1] == b"<":
            raise self.failure("sent a web page in place of data")
        try:
            document = json.loads(body, object_hook=object_hook)
        except (ValueError, RecursionError):
            raise self.failure("sent a reply that breaks off or cannot be read") from None
        if not isinstance(document, dict):
            raise self.garbled()
        if document.get("error"):
            raise self.failure(f"refused the request{_reason(body)}")
        return document

    def body(
        self,
        url: str,
        query: dict[str, Any] | None = None,
        form: dict[str, str] | None = None,
        key: str = "",
        began: float | None = None,
    ) -> bytes:
        """`began` is when the wait started, if this is one of several requests."""
        self.check_online()
        patience_s = settings.service_seconds() or self.patience_s
        deadline = (began or time.monotonic()) + patience_s
        too_slow = self.failure(f"did not answer in full within {patience_s:g} s")
        # In a header, the key stays out of every log of addresses.
        headers = {"User-Agent": _user_agent(), "Accept-Encoding": "gzip"}
        headers |= {"X-Api-Key": key} if key else {}
        try:
            with requests.Session() as session:
                for scheme in ("http://", "https://"):
                    session.mount(scheme, HTTPAdapter(max_retries=_RETRY))
                # Not session.request, which reads a redirect's body whatever its size.
                asked = session.prepare_request(
                    requests.Request("POST" if form else "GET", url, headers, None, form, query)
                )
                proxying: Any = session.merge_environment_settings(url, {}, True, None, None)
                timeout = min(_CONNECT_S, patience_s), patience_s
                with session.get_adapter(url).send(asked, timeout=timeout, **proxying) as reply:
                    body = bytearray()
                    while chunk := reply.raw.read1(1 << 16, decode_content=True):
                        body += chunk
                        if len(body) > limits.REPLY_BYTES:
                            raise self.failure(
                                f"sent more than the limit of {limits.REPLY_BYTES // limits.MB} MB",
                                "ask about a smaller area, or one farther from a city",
                            )
                        if time.monotonic() > deadline:
                            raise too_slow
        # The errors' own texts hold the address, which may hold a secret.
        except (requests.Timeout, exceptions.TimeoutError):
            raise too_slow from None
        except ValueError:
            remedy = f"have the host check {self.setting} and any key"
            raise self.failure("cannot be asked as it is set up", remedy) from None
        except OSError:
            raise self.failure("cannot be reached", "check the connection, and try again") from None
        except exceptions.HTTPError:
            raise self.failure("sent a reply that breaks off") from None
        if reply.status_code != 200:
            raise self._refusal(reply.status_code, _reason(bytes(body)))
        return bytes(body)

    def _refusal(self, status: int, reason: str) -> ServiceError:
        if status == 429:
            wait = "tomorrow" if "Daily" in reason else "in an hour" if "Hourly" in reason else ""
            remedy = f"try again {wait}" if wait else _LATER
            return self.failure("has had too many requests from this server (status 429)", remedy)
        if status >= 500:
            return self.failure(f"is busy or out of order (status {status})")
        if status == 404:
            remedy = f"go on without it, or have the host check {self.setting}"
            return self.failure("lacks some or all of what was asked for (status 404)", remedy)
        remedy = f"have the host check {self.setting} and any key"
        return self.failure(f"refused the request (status {status}){reason}", remedy)


def tidy(text: object, most: int = 80) -> str:
    """A stranger's text on one short line, without control codes. It is still only text."""
    if not isinstance(text, str):
        return ""
    letters = (letter if letter.isprintable() else " " for letter in text[: 10 * most])
    return " ".join("".join(letters).split())[:most]


def _reason(body: bytes) -> str:
    """What an Open-Meteo error says, as a clause."""
    with suppress(ValueError, TypeError, KeyError, AttributeError, RecursionError):
        reason = json.loads(body)["reason"]
        if key := settings.text("WAKEWISE_WIND_KEY"):
            reason = reason.replace(key, "…")
        return f", saying “{tidy(reason, 200)}”"
    return ""


def _user_agent() -> str:
    contact = tidy(settings.text("WAKEWISE_CONTACT")).encode("ascii", "replace").decode()
    return f"Wakewise/{__version__}" + f" ({contact})" * bool(contact)
