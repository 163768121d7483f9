"""What a release made public stays public. Adding is free; never edit a release's list."""

from pathlib import Path

from tests.public.surface import surface


def test_nothing_that_was_released_is_lost():
    lists = Path(__file__).parent.glob("release-*.txt")
    released = {line for file in lists for line in file.read_text(encoding="utf-8").splitlines()}
    assert "core.solve(seconds) defaults to 10.0" in released
    assert sorted(released - surface()) == []
