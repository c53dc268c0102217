"""Run one job of the workflow: ``python -m covclust.jobs [--show-mistakes] STAGE LOG``."""

import sys

from covclust.jobs import warm

if __name__ == "__main__":
    status = warm.hand_over(sys.argv[1:])
    if status is None:
        from covclust.jobs.runner import run_stage

        status = run_stage(sys.argv[1:])
    sys.exit(status)
