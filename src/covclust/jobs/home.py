"""Where the workflow and its presets are: inside the installed package, or at the top of a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
INSTALLED = (PACKAGE / "bundled").is_dir()
HOME = PACKAGE / "bundled" if INSTALLED else PACKAGE.parents[1]

SNAKEFILE = HOME / "workflow" / "Snakefile"
PROFILES = HOME / "workflow" / "profiles"
PRESETS = HOME / "config"
DEMO = PRESETS / "config.yaml"
MARKETS = PRESETS / "markets.tsv"
ENVIRONMENT = str(HOME / "workflow" / "envs" / "covclust.yaml")
