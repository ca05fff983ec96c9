PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready

.PHONY: install demo browser test lint docs surface validate bench clean

install: $(READY)

$(READY): pyproject.toml constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	test -x $(BIN)/uv || $(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python \
		--constraint constraints.txt --editable ".[dev]"
	touch $@

demo: $(READY)
	$(BIN)/tailhouse demo

# The oldest DuckDB 1.x that this Python can run, for the test of older clients.
$(VENV)/duckdb-1: | $(READY)
	$(BIN)/uv pip install --quiet --python $(BIN)/python --target $@ \
		--only-binary :all: --resolution lowest "duckdb>=1,<2"

# The system's Chromium if it has one, or else Playwright's own.
browser: $(READY)
	@command -v chromium || command -v chromium-browser || $(BIN)/playwright install chromium

test: $(READY) $(VENV)/duckdb-1 browser
	$(BIN)/pytest --numprocesses 2 --dist loadgroup

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	mkdir -p target
	TAILHOUSE_DB=target/lint.duckdb $(BIN)/dbt --quiet parse
	$(BIN)/python -P tests/helpers/layers.py target/manifest.json
	TAILHOUSE_DB=target/lint.duckdb $(BIN)/sqlfluff lint dbt_project/models dbt_project/tests

docs: $(READY)
	$(BIN)/python docs/make_reference.py

# At a release, record all that it offers.
surface: demo
	PYTHONPATH=tests $(BIN)/python -m helpers.surface tailhouse-demo

# Long checks against published figures. The studies are in ../shared, or in TAILHOUSE_SHARED.
validate: $(READY)
	$(BIN)/pytest validation --verbose -rP

bench: $(READY) browser
	$(BIN)/python benchmarks/reading.py
	$(BIN)/python benchmarks/rolling_fits.py
	$(BIN)/python benchmarks/qr_build.py
	$(BIN)/python benchmarks/neural.py
	$(BIN)/python benchmarks/frm.py
	$(BIN)/python benchmarks/garch.py
	$(BIN)/python benchmarks/cds_build.py
	$(BIN)/python benchmarks/default_build.py target/us-financials.duckdb
	PYTHONPATH=tests $(BIN)/python benchmarks/pages.py target/us-financials.duckdb
	$(BIN)/python benchmarks/forests.py target/us-financials.duckdb
	$(BIN)/python benchmarks/builds.py
	$(BIN)/python benchmarks/scale.py

clean:
	rm -rf target logs dist
