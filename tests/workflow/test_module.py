"""Another workflow that uses ours as a module, with the recipe of docs/slurm.md."""

import re

import pandas as pd
from builds import snakemake
from studies import NAMES, ROOT, SIZE, returns_by, table_in


def test_the_documented_module_builds_a_study_of_its_own(tmp_path):
    manual = (ROOT / "docs/slurm.md").read_text()
    (recipe,) = re.findall(r"```snakemake\n(.*?)```", manual, re.DOTALL)
    (tmp_path / "Snakefile").write_text(recipe.replace("path/to/covclust", str(ROOT)))
    pd.DataFrame({"market": NAMES, "size": SIZE}).to_csv(tmp_path / "stocks.csv", index=False)
    (1 + returns_by(SIZE) / 100).cumprod().to_csv(tmp_path / "prices.csv")
    # The importing workflow's own config must not reach ours.
    (tmp_path / "theirs.yaml").write_text("samples: 3")
    snakemake(tmp_path, "--configfile", "theirs.yaml", root=tmp_path)
    assert list(table_in(tmp_path / "reports/stocks", "misclassification")["markets"]) == [12] * 4

    returns_by(SIZE).to_csv(tmp_path / "prices.csv")
    assert "which prices cannot be" in snakemake(tmp_path, root=tmp_path, succeeds=False)
