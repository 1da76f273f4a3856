PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
NPM := PYTHON="$(BIN)/python" npm

.PHONY: demo test lint vsix playground playground-files test-extension test-vscode test-wasm test-playground test-firefox screenshots docs

demo: .venv/runtime
	@"$(BIN)/python" examples/demo.py

test: .venv/tools
	"$(BIN)/python" -m pytest -q -n auto --dist worksteal

lint: .venv/tools
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/lint-imports"

vsix: .venv/runtime node_modules/.package-lock.json
	$(NPM) run package

playground: .venv/runtime node_modules/.package-lock.json
	$(NPM) run playground

playground-files: .venv/runtime node_modules/.package-lock.json
	$(NPM) run playground -- --no-serve

test-extension: node_modules/.package-lock.json
	$(NPM) run lint
	$(NPM) test

test-vscode: vsix
	$(NPM) run e2e

test-wasm: vsix .venv/tools
	TACLS_WASM_SERVER="$(CURDIR)/vscode-extension/dist/wasm-server.js" "$(BIN)/python" -m pytest -q -n auto tests/serve
	$(NPM) run test:wasm

test-playground: .venv/runtime node_modules/.package-lock.json
	$(NPM) run test:playground

test-firefox: .venv/runtime node_modules/.package-lock.json
	$(NPM) run test:firefox

screenshots: vsix
	$(NPM) run screenshots

docs: .venv/tools
	"$(BIN)/python" -m tests.helpers.rule_reference > docs/rules.md

.venv/runtime: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "tacls needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	"$(BIN)/python" -m pip install -q --disable-pip-version-check -e .
	"$(BIN)/python" -m compileall -q tacls
	@touch $@

.venv/tools: .venv/runtime
	"$(BIN)/python" -m pip install -q --disable-pip-version-check -e '.[dev]'
	@touch $@

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
