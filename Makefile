# `make run` opens the dashboard and `make test` runs the tests. Each installs what it needs
# into a virtual environment first. PYTHON, VENV and PORT may be set: `make run PORT=8600`.

VENV ?= .venv
BIN = $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
# OR-Tools has no wheel for a Python after 3.14.
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15))' 2>/dev/null \
	&& echo $$name && break; done)
INSTALL = $(BIN)/python -m pip install --disable-pip-version-check --editable

.PHONY: run test lint lint-here lint-windows install

run: $(VENV)/.installed
	$(BIN)/wakewise app $(if $(PORT),--port $(PORT))

test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -n 2 --dist loadgroup --no-loadscope-reorder

lint: lint-here lint-windows

lint-here: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy

lint-windows: $(VENV)/.installed-dev
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32

install: $(VENV)/.installed

$(VENV)/.installed: requirements.txt pyproject.toml | $(VENV)/.created
	$(INSTALL) .
	touch $@

$(VENV)/.installed-dev: requirements.txt pyproject.toml | $(VENV)/.created
	$(INSTALL) ".[dev]"
	touch $(VENV)/.installed $@

$(VENV)/.created:
	$(if $(PYTHON),,$(error Wakewise needs a Python from 3.11 to 3.14: install one, or set PYTHON))
	$(PYTHON) -m venv $(VENV)
	touch $@
