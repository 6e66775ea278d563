# Each target installs what it needs. PYTHON must be 3.11 or newer.
PYTHON ?= python3
BIN := .venv/bin
# Only `lint` needs Node. biome.json lists the scripts that are older than this check.
BIOME := npx --yes @biomejs/biome@2.6.11
QUICK := tests/core tests/readers tests/figures tests/api tests/actions tests/cli tests/release \
	tests/web/test_panels.py tests/web/test_exports.py tests/web/pages/test_metadata.py \
	$(wildcard tests/storage/store/test_format*.py) tests/storage/store/test_datasets.py \
	tests/hosting/test_dash_internals.py tests/test_other_systems.py \
	tests/browser/test_selection.py::test_the_table_ranks_sorts_pages_searches_and_selects \
	tests/browser/test_map.py::test_layers_switch_and_their_options_redraw_them

.PHONY: run test test-oldest lint bench

run: .venv/.run
	$(BIN)/untangle-dash $(ARGS)

test: .venv/.dev
	sh tests/system-packages.sh
	$(BIN)/python -m compileall -q untangle_dash
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

# Its kernels are kept apart, as two versions of numba would overwrite each other's.
test-oldest: .venv-oldest/.dev
	sh tests/system-packages.sh
	NUMBA_CACHE_DIR=$(CURDIR)/.venv-oldest/kernels \
		.venv-oldest/bin/pytest -n 2 --dist loadfile $(or $(ARGS),$(QUICK))

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIOME) lint --error-on-warnings --no-errors-on-unmatched .

bench: .venv/.dev
	sh tests/system-packages.sh
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' \
		|| { echo "Python 3.11 or newer is needed. Name one: make PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	$(BIN)/python -m compileall -q untangle_dash
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/.run

.venv-oldest/.dev: pyproject.toml tests/oldest.py
	$(PYTHON) -m venv --clear .venv-oldest
	$(PYTHON) tests/oldest.py > .venv-oldest/lowest.txt
	.venv-oldest/bin/pip install --quiet --disable-pip-version-check \
		--constraint .venv-oldest/lowest.txt --editable '.[dev]'
	touch $@
