"""How Snakemake was called. All that we use of it beyond its manual is here: four of `workflow`'s members."""

from typing import Any

from covclust.runs.extending import original


class Invocation:
    def __init__(self, workflow: Any) -> None:
        self.as_module: bool = not workflow.modifier.is_main_snakefile()
        # A module gets its config from the importing workflow, not from the command line.
        given = None if self.as_module else workflow.config_settings
        self.config_files = list(map(original, given.configfiles)) if given else []
        self.overrides: dict[str, Any] = dict(given.config) if given else {}
        self.in_conda = any(how.name == "CONDA" for how in workflow.deployment_settings.deployment_method)
        # The copy of Snakemake that runs a job on a cluster's node keeps no log of its own.
        self.on_node: bool = not workflow.output_settings.enable_file_logging
        # Not the reverse: --summary and many other flags run no job either.
        self.may_build = not (self.on_node or workflow.output_settings.dryrun)
