"""The names of the method's options. Imports nothing heavy, so the config and `--help` can use it."""

from typing import Literal

Measure = Literal["paper", "plain", "matlab", "log-euclidean", "volatility", "correlation"]
Algorithm = Literal["offline", "online", "medoids"]
Beta = Literal["unsquared", "squared", "equal"]
Variant = Literal["paper", "matlab"]
Sampler = Literal["exact", "wood-chan"]
