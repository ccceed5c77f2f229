# Every target sets up what it needs: system libraries, then an editable install in .venv.
PYTHON ?= python3
BIN := .venv/bin
COMPILED := setup.py pyproject.toml $(shell find csrc src -name '*.[ch]pp' -o -name '*.pyx')
CXX_FILES := $(shell find csrc tests -name '*.[ch]pp')
BASELINE := .benchmarks/baseline.json
BASE ?= 28aae24
TREE ?= .
TABLE := --benchmark-columns=min,median,rounds --benchmark-sort=name
BENCH := $(BIN)/pytest benchmarks $(TABLE)

.PHONY: run test lint bench bench-save bench-slow bench-peer sanitize check-install check-neon clean
.NOTPARALLEL:

run: .venv/installed
	@$(BIN)/weilcore spectrum -N 13 -L 13

test: .venv/installed-dev
	$(BIN)/pytest -n auto --dist worksteal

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

sanitize: .venv/installed-dev
	sh scripts/sanitize.sh $(BIN)/python

check-install: .venv/installed-dev
	sh scripts/check-install.sh $(BIN)/python

# The NEON path on a machine that lacks it, by emulation.
check-neon:
	sh scripts/system-libraries.sh g++-aarch64-linux-gnu qemu-user
	mkdir -p build
	aarch64-linux-gnu-g++ -std=c++17 -O2 -ffp-contract=off -Wall -Wextra -Werror -static -Icsrc -o build/check-neon \
		tests/native/check_backends.cpp csrc/simd/backends.cpp
	qemu-aarch64 build/check-neon

clean:
	rm -rf .venv build dist src/*.egg-info
	find src -name '*.so' -delete

.venv/installed: $(COMPILED)
	sh scripts/system-libraries.sh
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: $(COMPILED)
	sh scripts/system-libraries.sh pari-gp
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/installed
