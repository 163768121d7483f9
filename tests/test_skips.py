"""A run that skips tests says what is missing."""

from types import SimpleNamespace

from tests.conftest import pytest_terminal_summary


def test_each_reason_for_skipping_is_told_once_with_its_count():
    reasons, lines = ["No samples.", "No browser.", "No browser."], []
    skipped = [SimpleNamespace(longrepr=("file", 1, f"Skipped: {reason}")) for reason in reasons]
    pytest_terminal_summary(
        SimpleNamespace(stats={"skipped": skipped}, write_line=lambda line, **_: lines.append(line))
    )
    assert lines == ["2 skipped: No browser.", "1 skipped: No samples."]
