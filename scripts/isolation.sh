# Sourced by a script that must not reach the machine's processes or network.

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# isolate "$@": start the calling script again in namespaces of its own. It returns only there, and only if
# the script is the one process that it can see or signal, and loopback its one network interface. Whatever
# it starts then ends with it.
isolate() {
    local unshare=(unshare --pid --fork --mount-proc --kill-child --net --uts) processes self interfaces
    if [[ -z ${COVCLUST_ISOLATED:-} ]]; then
        "${unshare[@]}" true || fail "refusing to start: a PID namespace cannot be made here. It takes root, and unshare."
        COVCLUST_ISOLATED=1 exec "${unshare[@]}" "$BASH" "$0" "$@"
    fi
    unset COVCLUST_ISOLATED
    processes=(/proc/[0-9]*)
    read -r self _ </proc/self/stat || self=unknown
    [[ $$ == 1 && $self == 1 && ${processes[*]} == /proc/1 ]] ||
        fail "refusing to start: it is process $$ and sees ${#processes[@]}, but must be process 1 and alone."
    # /proc/self/net follows the namespace, which /sys/class/net does not. Two lines head the list.
    mapfile -s 2 -t interfaces </proc/self/net/dev
    interfaces=("${interfaces[@]%%:*}")
    [[ ${interfaces[*]// /} == lo ]] ||
        fail "refusing to start: its network interfaces are ${interfaces[*]// /}, but lo must be the only one."
}
