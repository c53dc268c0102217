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


WITH_A_PREFIX = """
module covclust:
    snakefile: "{root}/workflow/Snakefile"
    prefix: "my part"
    config: {config}

use rule {rules} from covclust as theirs_*
"""
BENCHMARKED = """
use rule ingest_synthetic from covclust as theirs_ingest_synthetic with:
    benchmark: "{asset}-{number}.tsv"

import os
os.environ["PYTHONPATH"] = "slow"
"""
# Snakemake looks at a job's memory twice a second, and the job can be quicker than that.
LINGER = "import atexit, sys, time; atexit.register(lambda: 'ingest' in sys.argv[-1] and time.sleep(1))"


def test_with_a_prefix_publish_works_and_a_benchmark_sees_the_jobs_memory(tmp_path):
    config = {"assets": {"a": {"kind": "prices", "sources": [{"synthetic": True}]}}, "publish": "*.json"}
    some = "_stage, sheet, ingest_synthetic, provenance, publish"
    (tmp_path / "Snakefile").write_text(WITH_A_PREFIX.format(root=ROOT, config=config, rules=some))
    assert "theirs_sheet" in snakemake(tmp_path, "--dry-run", "theirs_publish", root=tmp_path)
    (tmp_path / "Snakefile").write_text(
        WITH_A_PREFIX.format(root=ROOT, config=config, rules="*") + BENCHMARKED
    )
    (tmp_path / "slow").mkdir()
    (tmp_path / "slow/sitecustomize.py").write_text(LINGER)
    snakemake(tmp_path, "theirs_publish", root=tmp_path)
    assert (tmp_path / "my part/reports/published/study/provenance.json").is_file()
    assert not (tmp_path / "data").exists()
    assert not (tmp_path / "reports").exists()
    (benchmark,) = tmp_path.rglob("a-1.tsv")
    assert pd.read_csv(benchmark, sep="\t")["max_rss"].item() > 30  # MB; Python alone takes 15
