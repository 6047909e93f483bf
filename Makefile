PYTHON ?= python3
BIN := .venv/bin

# Tests and benchmarks start many processes. An installed copy has its bytecode, so they should too.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint bench offline-kit install

demo: install
	$(BIN)/fieldtool demo

test: install
	$(BIN)/pytest -n 3 --dist worksteal

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/lint-imports

bench: install
	for script in benchmarks/[a-z]*.py; do $(BIN)/python -m benchmarks.$$(basename $$script .py) || exit; done

offline-kit: install
	$(BIN)/python .ci/offline_kit.py $(KIT_OPTIONS)

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
