#!/bin/sh
# Runs a command beside a one-node Slurm, and then stops that:
#
#   scripts/slurm/with-cluster.sh COMMAND [ARGUMENTS...]
#
# The cluster has its own network, which holds only loopback, and its own process
# namespace, so that no daemon outlives this script. Its key, configuration and state
# are in a temporary folder. It needs root, and Debian's slurm-wlm, munge and iproute2.
set -eu
PATH=$PATH:/usr/sbin:/sbin

fail() {
	echo "with-cluster.sh: $*" >&2
	exit 2
}

if [ "${1:-}" != --inside ]; then
	[ $# -gt 0 ] || fail "no command is given"
	for program in munged mungekey slurmctld slurmd sbatch ip ss unshare; do
		command -v $program >/dev/null || fail "$program is missing; apt-get install slurm-wlm munge iproute2"
	done
	[ "$(id -u)" = 0 ] || fail "Slurm's daemons need root"
	state=$(mktemp -d /tmp/ksmart-slurm.XXXXXX) # short, since it holds sockets
	trap 'rm -rf "$state"' EXIT
	unshare --net --uts --pid --fork --kill-child --mount-proc "$0" --inside "$state" "$@" &
	cluster=$!
	trap 'kill -KILL $cluster; wait $cluster || exit 130' HUP INT TERM
	wait $cluster
	exit
fi
state=$2
shift 2

hostname localhost # the daemons listen on the address of the host's name
ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, getaddrinfo finds no IPv4

mkdir "$state/controller" "$state/node"
export SLURM_CONF="$state/slurm.conf"
cat >"$SLURM_CONF" <<CONFIG
ClusterName=ksmart
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=all Nodes=localhost Default=YES State=UP
CONFIG

await() {
	for _ in $(seq 100); do
		"$@" && return
		sleep 0.2
	done
	tail -n 20 "$state"/*.log >&2
	fail "the cluster did not start"
}
node_is_idle() { [ "$(timeout 2 sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }

mungekey --create --keyfile="$state/munge.key"
# --force allows a socket in a folder that only root may enter.
munged --foreground --force --key-file="$state/munge.key" --socket="$state/munge.socket" \
	--pid-file="$state/munged.pid" --seed-file="$state/munged.seed" >"$state/munged.log" 2>&1 &
await test -S "$state/munge.socket"
slurmctld -D >"$state/slurmctld.log" 2>&1 &
slurmd -D -N localhost >"$state/slurmd.log" 2>&1 &
await node_is_idle
echo "$(sinfo --version) listens on" $(ss --no-header --listening --tcp --numeric | awk '{print $4}')

"$@"
