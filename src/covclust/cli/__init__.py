"""The `covclust` command. Each subcommand is a module, imported only when it runs so that help is quick."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from covclust.cli.parser import as_flags, parse
from covclust.core.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    options = parse(list(sys.argv[1:] if arguments is None else arguments))
    try:
        import_module(f"covclust.cli.{options.command}").run(options)
    except InputError as error:
        print(f"Error: {as_flags(str(error)) if 'files' in options else error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as in `covclust read FILE | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
