# `make` builds the demo and `make test` runs every check. Each sets up .venv first if it has to.
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

# A folder that already holds the real data, as in `make paper MIRROR=~/downloads`.
PAPER := $(BIN)/python -m snakemake --cores $(CORES) --configfile config/paper.yaml \
	$(if $(MIRROR),--config mirror="$(MIRROR)")

.PHONY: demo paper verify test lint test-install bench pins

demo: .venv/ready
	$(BIN)/python -m snakemake --cores $(CORES)

paper: .venv/ready
	$(PAPER)

verify: .venv/ready
	$(PAPER) -- verify

test: lint
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: .venv/ready
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/python -m snakemake --lint

# Apart from `test`, because pip fills two clean environments from the package index.
test-install: .venv/ready
	$(BIN)/python -m pytest -m install tests/install

bench: .venv/ready
	$(BIN)/python -m pip install --quiet --constraint requirements.txt --editable '.[bench]'
	$(BIN)/python -m benchmarks

# Pin the newest versions that pyproject.toml allows.
pins:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev,slurm]'
	echo '# Written by `make pins`, for Python 3.11.' > requirements.txt
	$(BIN)/python -m pip freeze --exclude-editable >> requirements.txt

.venv/ready: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --requirement requirements.txt --editable .
	touch $@
