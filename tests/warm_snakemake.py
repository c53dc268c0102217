"""Run Snakemake many times for the price of one start: each run is a fork.

A line of standard input asks for a run, and a line of standard output gives its exit status.
"""

import gc
import json
import os
import sys
from pathlib import Path

from snakemake import cli


def become_run(arguments, folder, output):
    os.chdir(folder)
    with Path(os.devnull).open() as nothing, Path(output).open("w") as file:
        for number, stream in enumerate([nothing, file, file]):
            os.dup2(stream.fileno(), number)
    sys.argv[1:] = arguments
    cli.main()


if __name__ == "__main__":
    cli.get_argument_parser()  # Loads the plugins.
    gc.freeze()
    for request in sys.stdin:
        if os.fork() == 0:
            sys.exit(become_run(*json.loads(request)))
        print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
