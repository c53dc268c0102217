# `make` builds the demo and `make test` runs every check. Each first installs what it needs into .venv.
CORES ?= all
BIN := .venv/bin
ON_PATH := PATH="$(CURDIR)/$(BIN):$$PATH"
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
SNAKEMAKE := $(ON_PATH) python -m snakemake

# .venv keeps its Python until another is named, as in `make PYTHON=python3.13`.
identity = $(shell "$(1)" -c 'import sys; print(sys.base_prefix, sys.version)' 2>/dev/null)
IN_VENV := $(call identity,$(BIN)/python)
PYTHON ?= $(if $(IN_VENV),$(BIN)/python,python3)
ifneq ($(IN_VENV),$(call identity,$(PYTHON)))
CLEAR := --clear
.PHONY: .venv/ready
endif

# A folder that already holds the real data, as in `make paper MIRROR=~/downloads`.
PAPER := $(SNAKEMAKE) --cores $(CORES) --configfile config/paper.yaml \
	$(if $(MIRROR),--config mirror="$(MIRROR)")

.PHONY: demo paper verify verify-all test lint test-install bench pins

demo: .venv/ready
	$(SNAKEMAKE) --cores $(CORES)

paper: .venv/ready
	$(PAPER)

verify: .venv/ready
	$(PAPER) -- verify

verify-all: .venv/ready
	$(PAPER) -- verify_all

test: lint
	$(ON_PATH) python -m pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: .venv/ready-to-test
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(ON_PATH) snakefmt --check Snakefile workflow
	$(SNAKEMAKE) --lint

# Apart from `test`, because pip fills two clean environments from the package index.
test-install: .venv/ready-to-test
	$(ON_PATH) python -m pytest -m install tests/install

bench: .venv/ready-to-test
	$(INSTALL) --constraint requirements-dev.txt --editable '.[bench]'
	$(ON_PATH) python -m benchmarks

# Resolve for every system at once. A pin stays while pyproject.toml allows it, unless UPGRADE is set.
RESOLVE := $(BIN)/uv pip compile pyproject.toml --universal --python-version 3.11.0 \
	--quiet --no-annotate --custom-compile-command 'make pins' $(if $(UPGRADE),--upgrade)
pins:
	"$(PYTHON)" -m venv $(CLEAR) .venv
	$(INSTALL) uv
	$(RESOLVE) --extra dev --extra slurm --output-file requirements-dev.txt
	$(RESOLVE) --constraints requirements-dev.txt --output-file requirements.txt

.venv/ready: requirements.txt pyproject.toml
	@"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	"$(PYTHON)" -m venv $(CLEAR) .venv
	$(INSTALL) --requirement requirements.txt --editable . || { echo >&2 "$(ADVICE)"; exit 1; }
	touch $@

ADVICE := The install failed. If pip could not build a package: from Python 3.14, immutables needs a C compiler, \
	and an Intel Mac has no numba. Try make PYTHON=python3.13, or see docs/install.md.

.venv/ready-to-test: .venv/ready requirements-dev.txt
	$(INSTALL) --requirement requirements-dev.txt
	touch $@
