"""Is it better than permuted labels? Fewer groups are easier to match, so each has its own chance rate."""

import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.core.scores import adjusted_rand_index
from covclust.inference.permutation import PermutationTest, permutation_test

COLUMNS = ["algorithm", "truth", *PermutationTest._fields, "ari"]


def run(inputs: Inputs) -> list[pd.DataFrame]:
    rows = []
    for algorithm, truth in inputs.cells():
        labels = inputs.labels(algorithm, truth.kappa)
        test = permutation_test(labels, truth.codes, inputs.settings.permutations, inputs.generator("chance"))
        rows.append((algorithm, truth.name, *test, adjusted_rand_index(labels, truth.codes)))
    return [pd.DataFrame(rows, columns=COLUMNS)]
