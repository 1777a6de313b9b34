#!/usr/bin/env bash
# Runs a command beside a Slurm cluster of one node, on loopback, and then takes the cluster down.
# It needs root, and Debian's slurm-wlm and munge. All its state is in a temporary folder.
#
#   scripts/slurm/one-node.sh COMMAND [ARGUMENT...]
set -euo pipefail
state=$(mktemp -d)
chmod 755 "$state"
daemons=()

take_down() {
    timeout 10 scancel --me --signal=KILL --full 2>/dev/null || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -r "$state"
}
trap take_down EXIT

await() {
    for _ in {1..60}; do
        "$@" && return
        sleep 0.5
    done
    tail "$state"/*.log >&2
    return 1
}

is_idle() {
    [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]
}

host=$(hostname -s)
export SLURM_CONF="$state/slurm.conf"
# Jobs are not bound to cores, as on many clusters, so they must keep to their share by themselves.
cat >"$SLURM_CONF" <<END
ClusterName=netmend
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=all Nodes=ALL Default=YES
END

mkdir "$state/controller" "$state/node"
mungekey --create --keyfile="$state/munge.key"
munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" \
    --pid-file="$state/munged.pid" --seed-file="$state/munged.seed" >"$state/munged.log" 2>&1 &
daemons+=($!)
await test -S "$state/munge.socket"
for daemon in slurmctld slurmd; do
    "$daemon" -D >"$state/$daemon.log" 2>&1 &
    daemons+=($!)
done
await is_idle
"$@"
