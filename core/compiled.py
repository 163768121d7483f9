"""Decorators that compile numeric kernels with numba: without the GIL, and cached on disk."""

import getpass
import os
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import is_jitted

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
# numba does not promise to keep these options, so requirements.txt caps its version.
_NO_REFERENCE_COUNTS: dict[str, Any] = {"_nrt": False}
_NO_WRAPPERS: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def kernel(function: F, **options: Any) -> F:
    """Compile on first call. The cache goes beside the source, else in the user's cache folder,
    else in a private temporary folder; with none of them writable, each process compiles anew."""
    function.__qualname__ += _helpers_stamp(function)
    for _ in range(2):
        # Away from the source, numba names the cache after its path, which may not be Unicode.
        with suppress(RuntimeError, UnicodeEncodeError):
            return cast(F, numba.njit(cache=True, **_OPTIONS, **options)(function))
        _cache_in_temporary_folder()
    return cast(F, numba.njit(**_OPTIONS, **options)(function))


def lean_kernel(function: F) -> F:
    """A kernel that makes no arrays, and so can hand them on without counting references."""
    return kernel(function, **_NO_REFERENCE_COUNTS)


def lean_helper(function: F) -> F:
    """Compile a function that only lean kernels call: Python cannot call it."""
    return cast(F, numba.njit(**_OPTIONS, **_NO_REFERENCE_COUNTS, **_NO_WRAPPERS)(function))


def inlined(function: F) -> F:
    """Compile a small helper into each kernel that calls it."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


@contextmanager
def announcing_compilation(announce: Callable[[], None]) -> Iterator[None]:
    """Calls `announce`, once, if a kernel has to be compiled and cannot come from the cache."""

    class Listener(event.Listener):
        announced = False

        def on_start(self, _: object) -> None:
            if not self.announced:
                self.announced = True
                announce()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def _helpers_stamp(function: Callable[..., Any]) -> str:
    """A digest of the folders that a kernel imports helpers from, to go in its cache's name:
    numba watches only the kernel's own file, and would run stale helpers after an update."""
    helpers = filter(is_jitted, function.__globals__.values())
    others = {helper.__module__ for helper in helpers} - {function.__module__}
    folders = {Path(sys.modules[name].__file__ or "").parent for name in others}
    sources = [path.read_bytes() for at in sorted(folders) for path in sorted(at.glob("*.py"))]
    return f"_{zlib.crc32(b''.join(sources)):08x}" if sources else ""


def _cache_in_temporary_folder() -> None:
    with suppress(OSError, KeyError, ImportError):  # The last two: the user has no name.
        folder = Path(tempfile.gettempdir()) / f"wakewise-{getpass.getuser()}"
        folder.mkdir(mode=0o700, exist_ok=True)
        # Cached code gets run, so the folder must be ours. On Windows each user has their own.
        if sys.platform != "win32" and folder.lstat().st_uid != os.geteuid():
            return
        folder.chmod(0o700)
        numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
