# The first target that you make installs the pinned packages into .venv.
PYTHON ?= python3
RUN = .venv/bin/python -m

.PHONY: book coursework test lint benchmark
.NOTPARALLEL:

book: .venv/installed
	$(RUN) tools.build_book

coursework: .venv/installed
	$(RUN) tools.coursework

lint: .venv/installed
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

test: lint book
	$(RUN) pytest
	$(RUN) pytest --nbval-lax --nbval-current-env book

benchmark: .venv/installed-benchmark
	$(RUN) benchmarks

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("specmix needs Python 3.11 or later. Name one: make PYTHON=python3.11")'
	$(RUN) pip --version >/dev/null 2>&1 || $(PYTHON) -m venv --clear .venv
	$(RUN) pip install --requirement requirements.txt
	touch $@

.venv/installed-benchmark: .venv/installed
	$(RUN) pip install --editable ".[benchmark]"
	touch $@
