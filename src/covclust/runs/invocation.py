"""How Snakemake was called. All that we use of it beyond its manual is here: four of `workflow`'s members."""

import re
import sys
from pathlib import Path
from typing import Any

#: Snakemake's options that look at the workflow and run no job.
_LOOKING = re.compile(
    r"-[lDS]|--(list.*|l[a-z]|(detailed-)?summary|(d3)?dag|(rule|file)graph|lint|report|archive|unlock"
    r"|containerize|print-compilation|generate-unit-tests|export-cwl|cleanup-metadata|cm)(=.*)?"
)
_TOUCHING = re.compile(r"-[Ffkp]*t[Ffkp]*(c\d*)?|(--|--executor=)?touch")


class Invocation:
    def __init__(self, workflow: Any) -> None:
        self.as_module: bool = not workflow.modifier.is_main_snakefile()
        # A module gets its config from the importing workflow, not from the command line.
        given = None if self.as_module else workflow.config_settings
        self.config_files = list(map(Path, given.configfiles)) if given else []
        self.overrides: dict[str, Any] = dict(given.config) if given else {}
        self.in_conda = any(how.name == "CONDA" for how in workflow.deployment_settings.deployment_method)
        # The copy of Snakemake that runs a job on a cluster's node keeps no log of its own.
        self.on_node: bool = not workflow.output_settings.enable_file_logging
        self.touches = any(map(_TOUCHING.fullmatch, sys.argv[1:]))
        looks = any(map(_LOOKING.fullmatch, sys.argv[1:])) and "--report-after-run" not in sys.argv
        self.builds = not (self.on_node or workflow.output_settings.dryrun or looks)
