PYTHON ?= python3
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
export PATH := $(BIN):$(PATH)

# The install is editable, so only these call for a new build.
SOURCES := pyproject.toml CMakeLists.txt $(shell find cpp/divsol cpp/bindings -name '*.?pp')
CPP_FILES = $(shell find cpp/divsol cpp/bindings tests benchmarks -name '*.cpp' -o -name '*.hpp')

.PHONY: demo dev test native lint format docs tutorials bench paper clean

demo: $(VENV)/installed
	$(BIN)/divsol demo --report demo.html

dev: $(VENV)/installed $(VENV)/group-dev
	$(BIN)/pre-commit install

test: $(VENV)/installed $(VENV)/group-test native
	build/dev/divsol_tests
	$(BIN)/pytest -q -n 2 --dist loadfile

native: $(VENV)/tools
	$(BIN)/cmake -S . -B build/dev -G Ninja -DDIVSOL_TESTS=ON -DDIVSOL_BENCH=ON --log-level=WARNING
	$(BIN)/cmake --build build/dev

# clang-tidy reads the core as one unit, so that it parses the system headers once.
lint: $(VENV)/installed $(VENV)/group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	@$(BIN)/clang-format --dry-run --Werror $(CPP_FILES)
	$(BIN)/cmake -S . -B build/tidy -G Ninja --log-level=WARNING \
		-DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0
	ls build/tidy/CMakeFiles/divsol.dir/Unity/*.cxx cpp/divsol/kernels/*.cpp \
		| xargs -P 2 -n 1 $(BIN)/clang-tidy -p build/tidy --quiet

format: $(VENV)/group-lint
	$(BIN)/ruff check --fix --select I .
	$(BIN)/ruff format .
	@$(BIN)/clang-format -i $(CPP_FILES)

docs: $(VENV)/installed $(VENV)/group-docs
	$(BIN)/mkdocs build --strict

tutorials: $(VENV)/installed $(VENV)/group-test
	$(BIN)/python docs/tools/transcripts.py
	$(BIN)/python docs/tools/screenshot.py >/dev/null

bench: $(VENV)/installed $(VENV)/group-bench native
	$(BIN)/python benchmarks/speed.py

paper: $(VENV)/installed native
	$(BIN)/python benchmarks/paper.py $(if $(filter-out 0,$(QUICK)),--quick)

clean:
	rm -rf $(VENV) build dist demo.html

$(VENV)/tools:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q "pip>=25.1"
	$(BIN)/pip install -q --group build
	touch $@

$(VENV)/installed: $(VENV)/tools $(SOURCES)
	$(BIN)/pip install -q --no-build-isolation --config-settings=build-dir=build/python -e .
	touch $@

$(VENV)/group-%: $(VENV)/tools pyproject.toml
	$(BIN)/pip install -q --group $*
	touch $@
