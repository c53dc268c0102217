"""A job's recipe: its stage, files and settings, and the checksums of its data, code and earlier jobs."""

import hashlib
import json
import platform
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from pydantic_core import to_jsonable_python

from covclust.core.errors import InputError
from covclust.jobs.code import code_behind
from covclust.jobs.naming import flat
from covclust.sources.checksums import sha256_of


class Job:
    """One of a rule's jobs. `rule` is Snakemake's `rules.<name>`, and `declared` what the rule adds to it."""

    def __init__(self, book: "Recipes", rule: Any, declared: Any, values: Mapping[str, Any]) -> None:
        self._book, self._rule, self._declared, self._values = book, rule, declared, values
        # A job goes by its log, <interim>/logs/<name>.log, which also shows where a module has put <interim>.
        place = r"(.*?data/interim/[^/]+|.*?)/logs/(.*)\.log"
        [(self._interim, self.name)] = re.findall(place, self._paths(rule.log[0]))
        self.outputs = {name: self._paths(files) for name, files in rule.output.items()}

    @cached_property
    def recipe(self) -> dict[str, Any]:
        declared = self._declared
        named = {name: files for name, files in self._rule.input.items() if not callable(files)}
        inputs = {name: self._paths(files) for name, files in (named | declared.inputs).items()}
        makers = self._book.makers
        settings = {key: self._resolved(value) for key, value in declared.settings.items()}
        return {
            "stage": declared.stage,
            "inputs": inputs,
            "outputs": self.outputs,
            "settings": to_jsonable_python(settings, exclude_none=True),
            "data": self.data(),
            "fetched": self._resolved(declared.fetched),
            **code_behind(f"covclust.stages.{declared.stage}", *declared.uses),
            "environment": self._book.environment or platform.python_version(),
            "after": {path: makers[path].checksum for path in flat(inputs) if path in makers},
            "stamps": f"{self._interim}/recipes/.stamps",
        }

    @cached_property
    def checksum(self) -> str:
        return hashlib.sha256(json.dumps(self.recipe).encode()).hexdigest()[:12]

    def data(self) -> dict[str, str]:
        """The checksums of the user's files that it reads, as they are now."""
        return {str(file): sha256_of(file) for file in self._resolved(self._declared.data)}

    def recipe_file(self, interim: str | None = None) -> Path:
        return Path(interim or self._interim, "recipes", self.name, f"{self.checksum}.json")

    def _resolved(self, value: Any) -> Any:
        return value(SimpleNamespace(**self._values)) if callable(value) else value

    def _paths(self, files: Any) -> Any:
        if callable(files):
            return [path.replace("<interim>", self._interim) for path in self._resolved(files)]
        return str.format(files, **self._values) if isinstance(files, str) else list(map(self._paths, files))


class Recipes:
    """The jobs of a study. `write` is called with each job that Snakemake asks about."""

    def __init__(self, environment: str | None, write: Callable[[Job], None]) -> None:
        self.environment, self._write = environment, write
        self.written: set[Job] = set()
        self._rules: dict[str, Any] = {}
        self._declared: dict[str, SimpleNamespace] = {}
        self._job = cache(
            lambda rule, *values: Job(self, self._rules[rule], self._declared[rule], dict(values))
        )

    def __call__(
        self,
        rule: str,
        each: Sequence[Mapping[str, Any]] = ({},),
        /,
        *,
        stage: str | None = None,
        uses: Sequence[str] = (),
        data: Any = (),
        fetched: Any = (),
        inputs: Mapping[str, Callable[[Any], list[str]]] = {},
        **settings: Any,
    ) -> dict[str, Any]:
        """The input `recipe` of a rule, which has a job for `each` of these sets of wildcards.

        The `stage`, by default the rule's namesake, gets the rule's named files and the `settings`. `uses`
        names modules that it imports only as it runs, and `data` a user's files. `fetched` has patterns for
        files that it fetches if they are missing. These two and any setting may be a function of the
        wildcards. Inputs that are such functions go under `inputs`.
        """
        self._declared[rule] = SimpleNamespace(
            each=each,
            stage=stage or rule,
            uses=uses,
            data=data,
            fetched=fetched,
            inputs=dict(inputs),
            settings=settings,
        )

        def recipe(wildcards: Any) -> str:
            if (job := self._job(rule, *sorted(wildcards.items()))) not in self.written:
                self._write(job)
                self.written.add(job)
            return str(job.recipe_file("<interim>"))

        return {**inputs, "recipe": recipe}

    def read(self, rules: Any) -> None:
        """Take the files that the rules name, once all are defined."""
        for name in self._declared:
            with suppress(Exception):  # A workflow that uses ours as a module may leave rules out.
                self._rules[name] = getattr(rules, name)

    @cached_property
    def makers(self) -> dict[str, Job]:
        """The job that makes each file."""
        named = [(rule, values) for rule in self._rules for values in self._declared[rule].each]
        jobs = [self._job(rule, *sorted(values.items())) for rule, values in named]
        return {path: job for job in jobs for path in flat(job.outputs)}

    def refresh(self) -> list[str]:
        """The data files that have changed since the run began. The recipes are brought up to date."""
        changed: set[str] = set()
        for job in self.written:
            before = vars(job).get("recipe", {}).get("data", {})
            try:
                changed |= {file for file, _ in before.items() ^ job.data().items()} if before else set()
            except (InputError, OSError):  # One has gone.
                changed |= set(before)
        for job in {*self.written, *self.makers.values()} if changed else ():
            for cached in ("recipe", "checksum"):
                vars(job).pop(cached, None)
        return sorted(changed)

    def located(self, folder: str) -> Path | None:
        """Where jobs write this folder's files, under a module's `prefix`. None if no job does."""
        found = (path.rpartition(f"{folder}/") for path in self.makers)
        return next((Path(prefix, folder) for prefix, inside, _ in found if inside), None)
