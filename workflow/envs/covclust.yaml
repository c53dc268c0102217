# The run-time dependencies of pyproject.toml, for conda. A test keeps the two in step.
name: covclust
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - filelock>=3.30
  - jinja2>=3.1
  - matplotlib-base>=3.10
  - numba>=0.62
  - numpy>=2.2
  - pandas>=3.0
  - pillow>=11
  - pooch>=1.8
  - pyarrow>=21
  - pydantic>=2.11
  - pygments>=2.19
  - python-calamine>=0.6
  - pyyaml>=6.0
  - requests>=2.32
  - scipy>=1.15
  - tqdm>=4.67
  - xlrd>=2.0
  - pip:
      - snakemake>=9.27,<10  # Bioconda's package requires pandas below 3
      - yfinance>=1.9,<2  # conda-forge's package lags behind
