# Submit jobs with sbatch. The rules declare their threads, memory and run time; docs/slurm.md has the rest.
executor: slurm
jobs: 50
# The most that one Slurm job asks for.
cores: 8
local-cores: 2

# A shared file system can be slow to show a node's output to the others.
latency-wait: 60
slurm-init-seconds-before-status-checks: 10
slurm-jobname-prefix: covclust
