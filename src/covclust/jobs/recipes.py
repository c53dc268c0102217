"""A checksum of all that goes into a result, whether or not the run's target asks for that result."""

import hashlib
import json
from collections.abc import Iterable
from functools import cache
from typing import Any

from snakemake.iocontainers import Wildcards


def recipes(rules: Iterable[Any], files: Iterable[str]) -> dict[str, str]:
    """For each file: the settings, watched files and code of the job that makes it, and of those before."""
    producers = [rule for rule in rules if rule.output]

    @cache
    def of_file(file: str) -> str:
        rule = next((rule for rule in producers if rule.is_producer(file)), None)
        return of_job(rule, tuple(sorted(rule.get_wildcards(file).items()))) if rule else ""

    @cache
    def of_job(rule: Any, values: tuple[tuple[str, str], ...]) -> str:
        tracked = [value for name, value in rule.params.items() if name != "command"]
        own = [value(Wildcards(fromdict=dict(values))) if callable(value) else value for value in tracked]
        earlier = [of_file(str(file)) for file in rule.expand_input(dict(values))[0]]
        return hashlib.sha256(json.dumps([own, earlier]).encode()).hexdigest()[:16]

    return {file: of_file(file) for file in files}
