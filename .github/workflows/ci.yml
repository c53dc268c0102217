# The README's commands. Tests that need the vendors' files skip.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  make:
    name: make ${{ matrix.target }} on ${{ matrix.os }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: test, os: ubuntu-24.04, python: "3.11" }
          - { target: demo, os: ubuntu-24.04, python: "3.11" }
          - { target: demo, os: ubuntu-24.04, python: "3.15" }
          - { target: demo, os: macos-15, python: "3.14" }
          - { target: demo, os: macos-15-intel, python: "3.13" }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - name: Install what the tests of LaTeX and PDF files need
        if: matrix.target == 'test'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends poppler-utils texlive-latex-base texlive-latex-recommended
      - run: make ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        if: matrix.target == 'demo'
        with:
          name: demo-${{ matrix.os }}-${{ matrix.python }}
          path: reports/demo/index.html

  windows:
    name: The library and the file commands on Windows
    runs-on: windows-2025
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.14"
          cache: pip
      - run: python -m pip install --constraint requirements-dev.txt --editable '.[dev]'
      - run: python -m pytest src tests/test_api.py tests/test_estimator.py tests/reader/test_inputs.py
      - name: Run the file commands
        run: |
          covclust read tests/workflow/stored/returns.csv
          covclust cluster tests/workflow/stored/returns.csv -k 2 --kind returns --plot clusters.png
          covclust hurst tests/workflow/stored/returns.csv --kind returns
      - name: Check that the workflow points to WSL
        run: (covclust run 2>&1 || true) | grep WSL
