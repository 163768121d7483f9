"""What would break on Windows or macOS, and can be seen from Linux. `make lint` also has mypy
check the source as Windows would."""

import ast
from collections import Counter

from core import paths

FOLDERS = [paths.ROOT / name for name in ("core", "pages", "benchmarks", ".ci")]
SOURCES = [paths.APP, *(path for folder in FOLDERS for path in folder.rglob("*.py"))]
UNIX_ONLY = {"curses", "fcntl", "grp", "pty", "pwd", "resource", "termios", "tty"}


def where(is_wrong):
    return [
        f"{path.relative_to(paths.ROOT).as_posix()}:{node.lineno}"
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_bytes()))
        if is_wrong(node)
    ]


def takes_the_locales_encoding(node):
    if not isinstance(node, ast.Call):
        return False
    keywords = {keyword.arg: ast.unparse(keyword.value) for keyword in node.keywords}
    called = ast.unparse(node.func)
    method = called.rpartition(".")[2]
    words = {given.value for given in node.args if isinstance(given, ast.Constant)}
    is_text = (
        (method, len(node.args)) in {("read_text", 0), ("write_text", 1), ("TextIOWrapper", 1)}
        or (method in ("open", "fdopen") and words & {"r", "w", "a", "x"})
        or (called == "open" and len(node.args) == 1 and "mode" not in keywords)
        or (called.startswith("subprocess.") and keywords.get("text") == "True")
    )
    return bool(is_text) and "encoding" not in keywords


def imports_a_unix_module(node):
    if isinstance(node, ast.Import):
        return any(alias.name in UNIX_ONLY for alias in node.names)
    return isinstance(node, ast.ImportFrom) and node.module in UNIX_ONLY


def test_text_is_never_read_or_written_in_the_locales_encoding():
    assert where(takes_the_locales_encoding) == []


def test_nothing_imports_a_module_that_windows_lacks():
    assert where(imports_a_unix_module) == []


def test_no_two_files_differ_only_in_letter_case():
    files = [*SOURCES, *paths.SCENARIOS.rglob("*")]
    counts = Counter(str(path).casefold() for path in files)
    assert [name for name, count in counts.items() if count > 1] == []
