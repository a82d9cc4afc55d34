PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/python -m pytest -q -rfEs -n auto
SITE := examples/team1.csv examples/team2.csv --fds examples/site.fds
QUERY := "SELECT Id WHERE Century = '1 BC'"

.PHONY: demo test test-slow test-full lint bench map reference stock

# These commands exit with 1 on a finding, which is what the demo is there to show.
demo: $(VENV)/.core
	$(BIN)/fdasp check $(SITE) || test $$? = 1
	$(BIN)/fdasp chase $(SITE)
	$(BIN)/fdasp truth $(SITE) --tuple 'Id=i1, Kind=weapon'
	$(BIN)/fdasp repairs $(SITE)
	$(BIN)/fdasp query $(SITE) -q $(QUERY) --answer up
	$(BIN)/fdasp crosscheck $(SITE) -q $(QUERY) || test $$? = 1
	$(BIN)/fdasp verify lemma-3 --effort 0.1 || test $$? = 1

test: export HYPOTHESIS_PROFILE ?= quick
test: $(VENV)/.dev
	$(PYTEST) -m "not slow"

# What `make test` leaves out: the slow tests, and the property tests with all their examples.
test-slow: $(VENV)/.dev
	$(PYTEST) -m "slow or hypothesis"

test-full: $(VENV)/.dev
	$(PYTEST)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(VENV)/.dev
	$(BIN)/python -m compileall -q fdasp
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/rules.py
	$(BIN)/python benchmarks/crosscheck.py
	$(BIN)/python benchmarks/sequel.py
	$(BIN)/python benchmarks/preferred.py
	$(BIN)/python benchmarks/ranges.py
	$(BIN)/python benchmarks/shares.py
	$(BIN)/python benchmarks/cleaning.py
	$(BIN)/python benchmarks/why.py
	$(BIN)/python -m pip install -q -e ".[tpch]"
	$(BIN)/python benchmarks/joins.py
	$(BIN)/python benchmarks/lab.py
	$(BIN)/python benchmarks/refute.py --seeds 1
	$(BIN)/python benchmarks/python_claims.py
	$(BIN)/python benchmarks/proofs.py

# Rewrite docs/reference/inclusions.md, the map of which answer lies within which.
map: $(VENV)/.core
	$(BIN)/python docs/generate/inclusions/draw.py

# Rewrite the pages of the manual that come from the code, and the notebook.
reference: $(VENV)/.core
	$(BIN)/python docs/generate

# Accept edited encodings as the stock ones, if the accelerators' tests pass under them.
stock: $(VENV)/.dev reference
	$(BIN)/python tests/accept_stock.py

$(VENV)/.core: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q -e .
	$(BIN)/python -m compileall -q fdasp
	touch $@

$(VENV)/.dev: $(VENV)/.core
	$(BIN)/python -m pip install -q -e ".[dev]"
	touch $@
