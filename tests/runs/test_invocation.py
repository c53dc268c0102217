"""The members of Snakemake's `workflow` that its manual does not name."""

import json
import re

import pytest
from builds import snakemake
from studies import ROOT

PROBE = """
import json, sys
sys.path.insert(0, {source!r})
from covclust.runs.invocation import Invocation
print("SEEN", json.dumps(vars(Invocation(workflow)), default=str), flush=True)
rule nothing:
    input: []
"""
PLAIN = {"as_module": False, "config_files": [], "overrides": {}, "in_conda": False, "on_node": False}
PLAIN |= {"may_build": True}


@pytest.mark.parametrize(
    ("flags", "seen"),
    [
        (["-t", "--config", "seed=1"], {"overrides": {"seed": 1}}),
        (["-np", "--sdm", "conda"], {"in_conda": True, "may_build": False}),
        (["--dag", "--configfile", "a.yaml"], {"config_files": ["a.yaml"]}),
        (["--mode", "remote"], {"on_node": True, "may_build": False}),
    ],
)
def test_snakemake_still_tells_how_it_was_called(tmp_path, flags, seen):
    (tmp_path / "Snakefile").write_text(PROBE.format(source=str(ROOT / "src")))
    (tmp_path / "a.yaml").write_text("b: 2")
    output = snakemake(tmp_path, *flags, root=tmp_path).replace(f"{tmp_path}/", "")
    assert json.loads(re.search("SEEN (.*)", output)[1]) == PLAIN | seen


def test_one_module_uses_them_and_no_more_than_four():
    used = {}
    for file in [*ROOT.glob("workflow/**/*.smk"), ROOT / "workflow/Snakefile", *ROOT.glob("src/**/*.py")]:
        text = file.read_text(encoding="utf-8")
        assert not re.search(r"(from|import) snakemake(?!\.utils import min_version)", text), file
        if members := set(re.findall(r"(?<![/\w])workflow\.(\w+)", text)) - {"current_basedir"}:
            used[file.name] = members
    assert list(used) == ["invocation.py"]
    assert len(used["invocation.py"]) <= 4
