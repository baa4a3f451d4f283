PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# Without bytecode, each process that a test starts would compile the package again. Those
# processes may not write any, so it is made first.
unexport PYTHONDONTWRITEBYTECODE
PYTEST := $(BIN)/python -m compileall -q core tracer tui && \
	$(BIN)/python -m pytest -q -n auto --dist worksteal $(if $(ORDER),--random-order-bucket=global --random-order-seed=$(ORDER))

.PHONY: demo test test-quick lint traces screens bench

demo: $(VENV)/.run
	@$(BIN)/diamonds demo

test: $(VENV)/.test
	$(PYTEST)

test-quick: $(VENV)/.test
	$(PYTEST) -m "not slow"

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

traces: $(VENV)/.test
	$(BIN)/python -m tests.helpers.example_traces

screens: $(VENV)/.test
	$(BIN)/python -m tests.helpers.app_driver
	$(BIN)/python -m tests.helpers.pictures

bench: $(VENV)/.bench
	$(BIN)/python -m tests.benchmarks $(PARTS) $(if $(GRAPHS),--graphs "$(GRAPHS)")

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.bench: $(VENV)/.%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
