# Every target sets up what it needs: the libraries, then an editable install in .venv.
PYTHON ?= python3
PYTHON_VERSION ?= 3.11
BIN := .venv/bin
WHEEL_BIN := build/wheel/work-$(PYTHON_VERSION)/venv/bin
KERNEL_TESTS := tests/native tests/arithmetic tests/solvers
# After an install from conda-forge, the compiler and the libraries are there.
TOOLS = $(if $(wildcard .conda),CONDA_PREFIX='$(CURDIR)/.conda' PATH='$(CURDIR)/.conda/bin':"$$PATH")
COMPILED := setup.py pyproject.toml $(shell find csrc src -name '*.[ch]pp' -o -name '*.pyx')
CXX_FILES := $(shell find csrc tests -name '*.[ch]pp')
SIMD_CHECK := -std=c++17 -O2 -ffp-contract=off -Wall -Wextra -Werror -Icsrc \
	tests/native/check_backends.cpp csrc/simd/backends.cpp
BASELINE := .benchmarks/baseline.json
BASE ?= 28aae24
TREE ?= .
TABLE := --benchmark-columns=min,median,rounds --benchmark-sort=name
BENCH := $(BIN)/pytest benchmarks $(TABLE)

.PHONY: run test lint bench bench-save bench-slow bench-peer
.PHONY: wheel test-wheel conda-package sanitize check-install check-simd check-neon clean
.NOTPARALLEL:

run: .venv/installed
	@$(BIN)/weilcore spectrum -N 13 -L 13

test: .venv/installed-dev
	$(TOOLS) $(BIN)/pytest -n auto --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(CXX_FILES)

# Fails if TREE is slower than BASE. Each is a commit or a built tree; see docs/performance.md.
bench: .venv/installed-dev
	$(BIN)/pytest benchmarks/comparison $(TABLE) --benchmark-autosave --tb=short \
		--base='$(BASE)' --tree='$(TREE)' $(if $(SLOWDOWN),--slowdown=$(SLOWDOWN))

bench-save: .venv/installed-dev
	mkdir -p $(dir $(BASELINE))
	$(BENCH) -m 'not slow and not peer' --benchmark-json=$(BASELINE).part
	mv $(BASELINE).part $(BASELINE)

bench-slow: .venv/installed-dev
	$(BENCH) -m slow

bench-peer: .venv/installed-dev
	$(BENCH) -m peer

# A wheel that holds its own libraries, in dist/.
wheel:
	sh scripts/wheel/build.sh $(PYTHON_VERSION)

# The kernel's tests against that wheel, and so under FLINT 3. TESTS=tests runs them all.
test-wheel: wheel
	$(WHEEL_BIN)/pip install --quiet "$$(echo $(WHEEL_BIN)/../../bundled/*.whl)[test]"
	$(WHEEL_BIN)/pytest -n auto --dist worksteal $(or $(TESTS),$(KERNEL_TESTS))

conda-package:
	sh scripts/conda.sh build/rattler rattler-build
	PATH='$(CURDIR)/build/rattler/bin':"$$PATH" rattler-build build --recipe recipe \
		--variant python=$(PYTHON_VERSION) --output-dir dist/conda $(RATTLER_FLAGS)

sanitize: .venv/installed-dev
	$(TOOLS) sh scripts/sanitize.sh $(BIN)/python

check-install: .venv/installed-dev
	$(TOOLS) exec $(BIN)/python scripts/check_install.py $(FROM)

# Every SIMD path of this processor against plain loops, and the loops at the width of AVX-512.
check-simd:
	mkdir -p build
	$(TOOLS) $(CXX) $(SIMD_CHECK) -o build/check-simd
	build/check-simd

# The NEON path on a machine that lacks it, by emulation.
check-neon:
	sh scripts/system-libraries.sh g++-aarch64-linux-gnu qemu-user
	mkdir -p build
	aarch64-linux-gnu-g++ $(SIMD_CHECK) -static -o build/check-neon
	qemu-aarch64 build/check-neon

clean:
	rm -rf .venv .conda build dist src/*.egg-info
	find src -name '*.so' -delete

.venv/installed: $(COMPILED)
	PYTHON='$(PYTHON)' sh scripts/install.sh
	touch $@

.venv/installed-dev: $(COMPILED)
	PYTHON='$(PYTHON)' sh scripts/install.sh dev
	touch $@ .venv/installed
