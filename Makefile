PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
# uv installs the same locked packages as pip, many times as fast. `make UV=` does without it.
UV ?= $(shell command -v uv)
INSTALL := $(if $(UV),$(UV) pip install --python $(BIN)/python,$(BIN)/pip install --disable-pip-version-check) --quiet
BYTECODE ?= --compile
PYTEST := $(BIN)/pytest -n 2
# These tests run a second time, on a PostgreSQL that is started for them. schemathesis is left out, for time.
ON_POSTGRES := tests/app tests/api tests/pages tests/operations/test_races.py tests/operations/test_personal*.py \
	-k 'not made_up_requests'
# Those that the README promises.
PLATFORMS := x86_64-manylinux_2_28 aarch64-manylinux_2_28 aarch64-apple-darwin
COMPILE := uv pip compile pyproject.toml --universal --python-version 3.11 --generate-hashes --no-header --quiet
GROUP := $(filter-out pyproject.toml,$(COMPILE)) --no-annotate --group

.PHONY: run test lint bench lock

run: .venv/requirements.installed .venv/counting.tried
	@exec $(BIN)/community-kb serve --demo --port $(PORT)

test: .venv/requirements-dev.installed .venv/flamapy/installed
	$(PYTEST) $(ARGS)
	$(if $(ARGS),,$(BIN)/python -m testbed.postgres $(PYTEST) $(ON_POSTGRES))

lint: .venv/requirements-dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	COMMUNITY_KB_DATA=.mypy_cache/data $(BIN)/mypy
	$(BIN)/lint-imports --no-logo

bench: .venv/requirements-bench.installed
	$(BIN)/python -m benchmarks $(ARGS)

# Needs uv. Run it after changing the dependencies in pyproject.toml. It fails if a platform lacks a wheel.
lock:
	$(COMPILE) --group dev --output-file requirements-dev.lock
	$(COMPILE) --group build --constraint requirements-dev.lock --no-annotate --output-file requirements.lock
	$(COMPILE) --group bench --constraint requirements-dev.lock --no-annotate --output-file requirements-bench.lock
	$(GROUP) counting --constraint requirements-dev.lock --output-file requirements-counting.lock
	$(GROUP) flamapy --output-file requirements-flamapy.lock
	for platform in $(PLATFORMS); do \
		uv pip install --dry-run --quiet --target .venv/none --only-binary :all: --python-version 3.11 \
			--python-platform $$platform --requirement requirements.lock || exit 1; \
	done

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed. Name one with: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(if $(UV),--without-pip) .venv

.venv/%.installed: %.lock pyproject.toml | $(BIN)/python
	$(INSTALL) $(BYTECODE) --require-hashes --requirement $<
	$(INSTALL) --no-deps --no-build-isolation --editable .
	@touch $@

# Counting is optional, and not every platform has a wheel for it.
.venv/counting.tried: requirements-counting.lock | .venv/requirements.installed
	@$(INSTALL) --only-binary :all: --require-hashes --requirement $< || echo "Configurations will not be counted here."
	@touch $@

.venv/flamapy/installed: requirements-flamapy.lock | $(BIN)/python
	$(BIN)/python -m venv $(if $(UV),--without-pip) $(@D)
	$(subst $(BIN),$(@D)/bin,$(INSTALL)) --require-hashes --requirement $<
	@touch $@
