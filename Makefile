PYTHON ?= python3
# A Python that you name is kept until you name another.
NAMED := $(if $(filter file,$(origin PYTHON)),,--named)
SEED ?= 1
PORT ?= 8000
BIN := .venv/bin
QUICK := mixclf README.md $(wildcard tests/test_*.py) tests/algorithms tests/families tests/practice \
	tests/book/test_agreement.py tests/book/test_lessons.py --ignore=tests/algorithms/test_adaptive.py

.PHONY: book site serve quick test lab refresh replicate pdf assignments lint bench pins
.PHONY: for-read for-course for-test

book: for-read
	$(BIN)/jupyter-book build . --all --warningiserror --keep-going --quiet
	@echo "The book is at $(CURDIR)/_build/html/index.html"

site: for-course book
	rm -rf _build/site
	$(BIN)/python -m tools.build_site _build/html _build/site

serve: site
	$(BIN)/python -m http.server $(PORT) --bind 127.0.0.1 --directory _build/site

quick: lint
	$(BIN)/python -m pytest -n 2 --quiet $(QUICK)

test: for-test
	$(BIN)/python -m pytest -n 2 --dist loadscope --no-loadscope-reorder

lab: for-read
	$(BIN)/python -m jupyterlab book/index.ipynb --notebook-dir=.

refresh: for-read
	$(BIN)/python -m tools.refresh $(NOTEBOOKS)
	$(BIN)/python -m tools.readme_picture

replicate: for-read
	$(BIN)/python -m tools.replicate $(SEED) $(NOTEBOOKS)

pdf: for-test
	$(BIN)/jupyter-book build . --all --warningiserror --keep-going --quiet --builder singlehtml
	$(BIN)/python -m tools.print_book _build/singlehtml _build/mixclf.pdf

assignments: for-course
	rm -rf _build/assignments
	$(BIN)/python -m tools.handouts _build/assignments

lint: for-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: for-course
	$(BIN)/python -m benchmarks $(ONLY)

pins: for-test
	$(BIN)/python -m tools.pins write $(UV)

for-read for-course for-test:
	@$(PYTHON) tools/environment.py $(@:for-%=%) $(NAMED)
