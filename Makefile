# Each target sets up what it needs in $(VENV). ARGS goes to the program that a target runs.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/python -m pytest
# In a container one is often root, and JupyterLab must then be told that this is meant.
ROOT := $(if $(filter 0,$(shell id -u)),--allow-root)

.PHONY: lab test test-browser test-book test-install test-lowest fuzz lint bench figures notebooks book

lab: $(VENV)/has-package
	$(BIN)/rauzy-lab notebooks $(ROOT) $(ARGS)

# The two processes fill the cores, so further threads would only wait.
test: $(VENV)/has-tests
	OPENBLAS_NUM_THREADS=1 $(PYTEST) --numprocesses=2 --dist=loadfile --nbval --nbval-current-env $(ARGS)

test-browser: $(VENV)/has-tests
	$(PYTEST) -m browser tests/display $(ARGS)

test-book: book $(VENV)/has-tests
	$(PYTEST) -m book tests/project $(ARGS)

test-install: $(VENV)/has-tools
	$(PYTEST) -m install tests/project $(ARGS)

test-lowest: $(VENV)/has-tools
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv-lowest
	$(BIN)/uv pip install --python .venv-lowest --resolution lowest-direct --editable '.[test,dask]'
	touch .venv-lowest/has-package .venv-lowest/has-tests
	$(MAKE) VENV=.venv-lowest test test-browser

fuzz: $(VENV)/has-tests
	$(BIN)/python tests/fuzz.py $(ARGS)

lint: $(VENV)/has-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(PYTEST) -m types tests/project/test_types.py

bench: $(VENV)/has-tests
	$(BIN)/python -m benchmarks $(ARGS)

figures: $(VENV)/has-package
	$(BIN)/python scripts/figures.py $(ARGS)

notebooks: $(VENV)/has-package
	$(BIN)/python scripts/refresh_notebooks.py $(ARGS)

book: $(VENV)/has-sphinx
	rm -rf build/book
	$(BIN)/python book/build.py build/book

$(VENV)/has-package: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
	"Python 3.11 or later is needed. Name one, as in: make lab PYTHON=python3.12")'
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --upgrade 'pip>=25.1'
	$(BIN)/python -m pip install --editable .
	touch $@

$(VENV)/has-tests: $(VENV)/has-package
	$(BIN)/python -m pip install --quiet --editable '.[test,dask]'
	touch $@

$(VENV)/has-tools: $(VENV)/has-tests
	$(BIN)/python -m pip install --quiet --group dev
	touch $@

$(VENV)/has-sphinx: $(VENV)/has-package
	$(BIN)/python -m pip install --quiet --group book
	touch $@
