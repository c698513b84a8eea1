PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint .constraints.txt

.PHONY: demo test lint sanitized installed bench programs docs sql

demo: $(VENV)/product
	mkdir -p demo
	$(BIN)/seqgrid build --k 0..10 --q 0..10
	for number in 361608 361609 361610; do \
	  $(BIN)/seqgrid export entry A$$number -o demo/A$$number.seq && \
	  $(BIN)/seqgrid export bfile A$$number -o demo/b$$number.txt || exit 1; \
	done
	$(BIN)/seqgrid family add apery "a(n) = Sum_{i=0..n} binomial(n,i)^k*binomial(n+i,i)^q"
	$(BIN)/seqgrid build --family apery --k 0..6 --q 0..6
	$(BIN)/seqgrid show apery:2,2
	$(BIN)/seqgrid oeis draft apery:5,3 --author "Your Name" --out demo
	@echo "The grids are in seqgrid.db, and the entries and b-files are in demo/. Next: $(BIN)/seqgrid serve"

test: $(VENV)/tools
	$(BIN)/pytest -q --numprocesses 2 --dist loadfile

lint: $(VENV)/tools
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/pyright --pythonpath $(BIN)/python
	$(BIN)/lint-imports

# The tests of the C module, built with the address and undefined-behaviour sanitizers.
sanitized: $(VENV)/tools
	bash .ci/sanitized $(BIN)/python

# The main job from a wheel and from a git URL (so of the last commit), each in an empty folder.
installed: $(VENV)/tools
	bash .ci/installed $(BIN)/python

# ONLY names some of the benchmarks. Those on real entries need DATA, the folder that holds them.
DATA ?= $(SEQGRID_OEIS_DATA)
bench: $(VENV)/product
	SEQGRID_OEIS_DATA="$(DATA)" $(BIN)/python -m benchmarks $(ONLY)

# Runs the programs of a spread of entries under PARI, Python, SageMath and Mathics3. It is too large for CI.
programs: $(VENV)/tools .programs/sage/made .programs/mathics/made
	$(BIN)/python -m benchmarks.programs .programs

.programs/sage/made: PACKAGES = $(foreach part,symbolics repl pari,passagemath-$(part)==10.8.13)
.programs/mathics/made: PACKAGES = mathics3==10.0.1 packaging
.programs/%/made:
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check $(PACKAGES)
	touch $@

docs: $(VENV)/tools
	$(BIN)/python tests/reference.py > docs/commands.md

sql: $(VENV)/product
	$(BIN)/python -m seqgrid.db.statements db/compiled.py

$(VENV)/product: pyproject.toml .constraints.txt pipeline/maths/_limbs.c
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "seqgrid needs Python 3.11 or later.")'
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --editable '.[web]'
	touch $@

$(VENV)/tools: $(VENV)/product
	$(INSTALL) --editable '.[web,cluster,dev]'
	touch $@
