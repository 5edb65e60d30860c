# Every target sets up .venv and builds what it needs. Messages go to standard error.
PYTHON ?= python3
BIN := .venv/bin
# Python compiles a module when it is first used, and most never are. It must keep the result.
unexport PYTHONDONTWRITEBYTECODE
INSTALL := $(BIN)/python -m pip --disable-pip-version-check install --no-compile
DEPENDENCIES := $(shell sed -n '/^dependencies/,/^]/s/^ *\("[^"]*"\).*/\1/p' pyproject.toml)
CORE := $(wildcard csrc/*.c csrc/*/*.c)
HEADERS := $(wildcard csrc/*.h csrc/*/*.h)
CYTHON := $(shell find acosim -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')
LUA_LINK := $(wildcard acosim/_lua/c/*.[ch])
SLOW_TESTS := tests/experiments tests/test_docs.py tests/test_examples.py tests/type_checking \
	tests/sweeps tests/plots tests/lua/test_properties.py tests/comparison/test_joints.py
WARNINGS := -std=c99 -O2 -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Werror -Icsrc

fail = { echo "aco: $(1)" >&2; exit 2; }
# Runs a command, and shows its output only if it fails.
quietly = { $(1); } >.venv/$(@F).log 2>&1 || { cat .venv/$(@F).log >&2; $(call fail,$(2)); }

.PHONY: build test test-slow test-lowest lint docs sanitize bench wheel check-wheel clean
build: .venv/built

.venv/created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null || \
		$(call fail,Python 3.10 or later is needed; set PYTHON if it is not called $(PYTHON))
	@command -v $(firstword $(CC)) >/dev/null || \
		$(call fail,a C compiler is needed; set CC if it is not called $(CC))
	@$(PYTHON) -c 'import os, sysconfig as s; os.stat(s.get_path("include") + "/Python.h")' \
		2>/dev/null || $(call fail,the Python headers are needed (on Debian: python3-dev))
	@echo "aco: setting up .venv; this takes about a minute and happens once" >&2
	@mkdir -p .venv
	@$(call quietly,$(PYTHON) -m venv .venv,the venv module is needed (on Debian: python3-venv))
	@touch $@

.venv/tools: .venv/created
	@$(call quietly,$(INSTALL) 'setuptools>=77' 'Cython>=3.0',could not install the build tools)
	@touch $@

# The dependencies arrive while the core compiles. Editors and mypy need the plain path of "compat".
.venv/installed: .venv/tools pyproject.toml
	@$(call quietly,$(INSTALL) $(DEPENDENCIES) & $(INSTALL) --no-deps --no-build-isolation -e . \
		--config-settings editable_mode=compat; \
		built=$$?; wait $$! && [ $$built = 0 ],could not install acosim)
	@$(BIN)/python -m compileall -q acosim >&2
	@touch $@ .venv/built

.venv/built: .venv/installed setup.py $(CORE) $(HEADERS) $(CYTHON) $(LUA_LINK)
	@[ -z "$$(find $^ -newer $@ 2>&1)" ] || { echo "aco: building the core" >&2; \
		$(call quietly,$(BIN)/python setup.py build_ext --inplace --force,the build failed); }
	@touch $@

# The packages of one extra in pyproject.toml. -I passes over an old acosim.egg-info in this folder.
.venv/with-%: .venv/installed
	@echo "aco: installing the $* tools" >&2
	@$(call quietly,$(INSTALL) $$($(BIN)/python -I -c 'from importlib.metadata import requires; \
		print(*(r.split(";")[0] for r in requires("acosim") if r.endswith("\"$*\"")))'),could \
		not install the $* tools)
	@touch $@

test: build .venv/with-test
	$(BIN)/python -m pytest -q -n auto --dist worksteal $(SLOW_TESTS:%=--ignore %)

test-slow: build .venv/with-test
	$(BIN)/python -m pytest -q -n auto --dist worksteal $(SLOW_TESTS)

# With each dependency at the lowest version that pyproject.toml allows.
test-lowest: build
	$(PYTHON) -m venv build/lowest
	build/lowest/bin/pip install -q $$($(BIN)/python -I -c 'from importlib.metadata import requires; \
		print(*(r.split(";")[0].replace(">=", "==") for r in requires("acosim") \
		if ";" not in r or r.endswith("\"test\"")))')
	PYTHONPATH="$(CURDIR)" build/lowest/bin/python -m pytest -q -n auto

lint: build .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PATH="$(CURDIR)/$(BIN):$$PATH" cython-lint $(CYTHON)
	@$(BIN)/clang-format --dry-run --Werror $(CORE) $(HEADERS) $(LUA_LINK) tests/core/*.c
	@for file in $(CORE) $(filter %.c,$(LUA_LINK)); do \
		$(CC) $(WARNINGS) -c $$file -o /dev/null || exit 1; done

# A broken link fails the build.
docs: build .venv/with-docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build
	@echo "To read the manual with its search, run this and open http://127.0.0.1:8000" >&2
	@echo "  $(BIN)/python -m http.server --bind 127.0.0.1 --directory build/site" >&2

# The harness stands in for the allocator and for pthread_create, to fail each call in turn.
build/sanitize-%: tests/core/harness.c $(CORE) $(HEADERS)
	@mkdir -p build
	@$(CC) $(WARNINGS) -O1 -g1 -pthread -fno-sanitize-recover=all \
		-fsanitize=$(if $(filter memory,$*),address -fsanitize=undefined,thread) \
		-Wl,--wrap=calloc,--wrap=realloc,--wrap=pthread_create $< $(CORE) -lm -o $@

sanitize: build/sanitize-memory build/sanitize-threads
	build/sanitize-memory failures
	build/sanitize-memory damage
	build/sanitize-threads races

bench: build .venv/with-bench
	$(BIN)/python -m benchmarks $(ARGS)

wheel: .venv/with-wheel
	@rm -rf dist
	@$(call quietly,$(BIN)/python -m build --no-isolation,could not build the sdist and the wheel)
	@ls dist

check-wheel: wheel .venv/with-test
	.ci/check-wheel

clean:
	rm -rf .venv build dist acosim.egg-info $(shell find acosim -name '*.so')
