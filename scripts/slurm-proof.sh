#!/usr/bin/env bash
# Build a study on a private single-node Slurm and again locally, and fail unless the tables are the same.
#
#   sudo env "PATH=$PATH" scripts/slurm-proof.sh [arguments of `covclust run`]    # by default, the demo
#
# It needs root, covclust with its `slurm` extra on PATH, and Debian's slurmctld, slurmd, slurm-client, munge
# and iproute2. The study needs a simulation. It has no network and runs in an empty folder, so give absolute paths.
set -euo pipefail

# A root slurmd that cancels a step which failed early can signal every process that it sees, and srun listens
# on every address that it finds. So Slurm gets processes of its own, and a network that has only a loopback.
source "$(dirname "$0")/isolation.sh"
isolate "$@"

((EUID == 0)) || fail "slurmd needs root."
for tool in covclust slurmctld slurmd sbatch munged mungekey ip; do
    command -v "$tool" >/dev/null || fail "$tool is not on PATH. The top of this script lists what to install."
done
hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, getaddrinfo tells Slurm that there is no IPv4

state=$(mktemp -d -t covclust-slurm.XXXXXX)
cores=$(nproc)
daemons=()
export SLURM_CONF=$state/slurm.conf

write_configuration() {
    chmod 755 "$state" # munged insists that all can reach its socket
    mkdir "$state"/{bin,controller,node}
    # Inside a job, Snakemake clears the SLURM_ variables before it calls srun.
    printf '#!/bin/sh\nSLURM_CONF=%q exec %q "$@"\n' "$SLURM_CONF" "$(command -v srun)" >"$state/bin/srun"
    chmod +x "$state/bin/srun"
    PATH=$state/bin:$PATH
    mungekey --create --keyfile "$state/munge.key"
    cat >"$SLURM_CONF" <<END
ClusterName=proof
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
# There is no accounting database, so squeue must remember finished jobs.
MinJobAge=86400
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$cores RealMemory=$(awk '/MemTotal/ {print int($2 / 1024)}' /proc/meminfo)
PartitionName=proof Nodes=localhost Default=YES MaxTime=INFINITE State=UP
END
}

start() {
    # In a session of its own, a daemon outlives Ctrl-C for long enough to cancel the jobs.
    setsid "$@" >"$state/$1.log" 2>&1 &
    daemons=("$!" "${daemons[@]}")
}

wait_until() {
    for _ in {1..60}; do
        "$1" && return
        sleep 0.5
    done
    return 1
}

munge_listens() { [[ -S $state/munge.socket ]]; }
node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }

stop() {
    local status=$?
    if ! queue_is_empty; then
        scancel --partition=proof || true
        wait_until queue_is_empty || true
    fi
    for pid in "${daemons[@]}"; do
        kill "$pid" 2>/dev/null && wait "$pid" || true
    done
    if ((status == 0)); then rm -rf "$state"; else echo "The logs are in $state" >&2; fi
}
trap stop EXIT
trap 'exit 130' INT TERM

# build FOLDER ARGUMENTS...
build() {
    local folder=$state/$1 started=$SECONDS
    shift
    mkdir "$folder"
    (cd "$folder" && covclust run "$@") >"$folder.log" 2>&1 || fail "the run failed: $(tail -n 30 "$folder.log" | cut -c -200)"
    echo "The ${folder##*/} run took $((SECONDS - started)) s."
}

write_configuration
start munged --foreground --key-file "$state/munge.key" --socket "$state/munge.socket" \
    --pid-file "$state/munged.pid" --seed-file "$state/munged.seed"
wait_until munge_listens || fail "munged did not start."
start slurmctld -D
start slurmd -D
wait_until node_is_idle || fail "Slurm did not start."
echo "$(sinfo --version) is up, with one node of $cores cores."

# The cache starts empty, so the first jobs compile the kernels at the same time.
export NUMBA_CACHE_DIR=$state/numba
build slurm "$@" --cores "$cores" --profile slurm --slurm-status-command squeue
build local "$@" --cores "$cores"

jobs=$(squeue --states=all --noheader --sort=i --format='%i %T %C %m %l %k')
printf 'job state cores memory minutes comment\n%s\n' "$jobs"
batches=$(find "$state/local/data/interim" -path '*/logs/simulate/*.log' | wc -l)
((batches > 0)) || fail "the study has no simulation."
submitted=$(grep -c ' COMPLETED .* rule_simulate' <<<"$jobs") || true
((submitted == batches)) || fail "$submitted of the simulation's $batches jobs went through sbatch."
diff -r "$state"/{slurm,local}/reports/*/tables || fail "the tables differ."
tables=$(find "$state"/slurm/reports/*/tables -type f | wc -l)
echo "All $batches simulation jobs went through sbatch, and all $tables tables equal the local run's."
