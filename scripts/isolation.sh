# Sourced by a script that must not reach the machine's processes or network.

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# isolate "$@": start the calling script again in namespaces of its own. It returns only there, and only if
# the script is the one process that it can see or signal. Whatever it starts then ends with it.
isolate() {
    local unshare=(unshare --pid --fork --mount-proc --kill-child --net --uts) processes self
    if [[ -z ${COVCLUST_ISOLATED:-} ]]; then
        "${unshare[@]}" true || fail "refusing to start: a PID namespace cannot be made here. It takes root, and unshare."
        COVCLUST_ISOLATED=1 exec "${unshare[@]}" "$BASH" "$0" "$@"
    fi
    unset COVCLUST_ISOLATED
    processes=(/proc/[0-9]*)
    read -r self _ </proc/self/stat || self=unknown
    [[ $$ == 1 && $self == 1 && ${processes[*]} == /proc/1 ]] ||
        fail "refusing to start: it is process $$ and sees ${#processes[@]}, but must be process 1 and alone."
}
