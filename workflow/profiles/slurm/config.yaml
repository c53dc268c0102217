# Submit jobs with sbatch. The rules declare their threads, memory and run time; docs/slurm.md has the rest.
executor: slurm
jobs: 50
# The most that one Slurm job asks for. A group with more work than this runs it in turns.
cores: 8
local-cores: 2

# Most jobs take seconds, less than their wait in a queue. An asset's market jobs are linked by their files and
# go together anyway; checks and figures are not, so this many of them share a Slurm job.
group-components:
  checks: 8
  figures: 8

# A shared file system can be slow to show a node's output to the others.
latency-wait: 60
slurm-init-seconds-before-status-checks: 10
slurm-jobname-prefix: covclust
