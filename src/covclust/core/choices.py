"""The names of the method's options. Imports nothing heavy, so the config and `--help` can use it."""

from typing import Literal

Algorithm = Literal["offline", "online", "medoids", "ward"]
Beta = Literal["unsquared", "squared", "equal"]
Variant = Literal["paper", "matlab"]
Sampler = Literal["exact", "wood-chan"]
Condition = Literal["clean", "scale", "volatility", "stable"]

#: The longest path that the exact sampler takes. Its memory grows like n^2, and its time like n^3.
LONGEST_EXACT_PATH = 5_000

#: The log-euclidean measure's default window. It was picked on the paper's two simulated cases.
LOG_EUCLIDEAN_WINDOW = 23

#: The clouds of points without groups that `count_clusters` sets the series against.
CLOUDS = 99
