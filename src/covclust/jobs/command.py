"""The `params` that make a rule run one of `covclust.stages`."""

import json
import shlex
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from covclust.jobs.code import code_fingerprint
from covclust.jobs.home import INSTALLED, PACKAGE
from covclust.jobs.naming import slug


@dataclass(frozen=True)
class Stages:
    in_conda: bool = False
    as_module: bool = False  # then Snakemake skips our `onerror`, so each job shows its own mistake

    def __call__(
        self,
        name: str,
        /,
        *,
        uses: Sequence[str] = (),
        threaded: bool = False,
        watched: Any = None,
        untracked: Mapping[str, Any] | None = None,
        **settings: Any,
    ) -> dict[str, Any]:
        """`command` runs the stage. A change in `settings`, `watched` or `code` makes Snakemake rerun it.

        A setting may be a function of the wildcards, and so may `watched`, which the stage is not given.
        `untracked` settings cannot change the result. `uses` names modules that it imports only as it runs.
        """

        def tracked(wildcards: Any) -> str:
            return _json({key: _resolved(value, wildcards) for key, value in settings.items()})

        # Snakemake does not track a param that depends on a job's files, so the interpreter's path is free.
        def command(wildcards: Any, input: Any, output: Any, threads: int) -> str:
            arguments = {**dict(input.items()), **dict(output.items()), **json.loads(tracked(wildcards))}
            arguments |= dict(untracked or {}) | ({"threads": threads} if threaded else {})
            program = f"{self.python} -m covclust.jobs {'--show-mistakes ' * self.as_module}{name}"
            return f"printf %s {shlex.quote(_json(arguments))} | {program}"

        code = code_fingerprint([f"covclust.stages.{name}", *uses])
        return {"command": command, "settings": tracked, "code": code} | (
            {"watched": watched} if watched else {}
        )

    @cached_property
    def python(self) -> str:
        """The start of a command that runs Python with this very package, whatever else is installed."""
        # -P keeps a user's own random.py or config.py in the working directory from being imported.
        python = f"{'python' if self.in_conda else shlex.quote(sys.executable)} -P"
        if INSTALLED and not self.in_conda:
            return python
        folder = _package_alone() if INSTALLED else PACKAGE.parent
        return f"PYTHONPATH={shlex.quote(str(folder))}${{PYTHONPATH:+:$PYTHONPATH}} {python}"


def _package_alone() -> Path:
    """A folder with only a link to the package. Its real neighbours would hide conda's own libraries."""
    folder = Path(".snakemake", slug(str(PACKAGE))).absolute()
    folder.mkdir(parents=True, exist_ok=True)
    with suppress(FileExistsError):
        (folder / "covclust").symlink_to(PACKAGE)
    return folder


def _resolved(value: Callable[[Any], Any] | Any, wildcards: Any) -> Any:
    return value(wildcards) if callable(value) else value


def _json(value: Any) -> str:
    return json.dumps(to_jsonable_python(value, exclude_none=True))
