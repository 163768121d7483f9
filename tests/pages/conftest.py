import pytest
from streamlit.testing.v1 import AppTest

from core import paths
from core.scenario import Scenario
from pages.parts.state.visitor import Visitor


@pytest.fixture
def visitor(small_site, monkeypatch):
    """On the small site, at a host that allows half a second for a solve."""
    monkeypatch.setenv("WAKEWISE_MAX_SECONDS", "0.5")
    visitor = Visitor()
    visitor.open(Scenario.from_dict(small_site))
    return visitor


@pytest.fixture(autouse=True)
def steady_quick_layout(monkeypatch, request):
    """Explore's longer search would change the layout at a moment that no test chose."""
    if "improv" not in request.node.name:
        monkeypatch.setattr("pages.parts.running.improving._is_due", lambda *_: False)


@pytest.fixture
def visit(visitor):
    """Opens a page by its file's name, for that visitor."""

    def opened(page):
        app = AppTest.from_file(paths.APP, default_timeout=120)
        app.session_state.visitor = visitor
        app.switch_page(f"pages/{page}.py").run()
        assert not app.exception
        return app

    return opened
