PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: demo install test test-bi lint format bench manual clean

demo: install
	$(BIN)/lexis demo

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

test: install
	$(BIN)/pytest --numprocesses 2 --dist loadscope --no-loadscope-reorder

# Superset needs other versions of our libraries, and so an environment of its own.
SUPERSET ?= .venv-superset

$(SUPERSET)/bin/superset: | install
	$(PYTHON) -m venv $(SUPERSET)
	$(SUPERSET)/bin/pip install --quiet -r tests/bi/requirements.txt $$(grep '^duckdb==' constraints.txt)

test-bi: install $(SUPERSET)/bin/superset
	LEXIS_SUPERSET=$(SUPERSET) $(BIN)/pytest tests/bi

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqlfluff lint --processes 2 models tests/sql

format: install
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .
	$(BIN)/sqlfluff fix --processes 2 models tests/sql

bench: install
	$(BIN)/python -m benchmarks

manual: install
	$(BIN)/python scripts/write_manual.py

clean:
	rm -rf .venv .venv-superset target logs dist
