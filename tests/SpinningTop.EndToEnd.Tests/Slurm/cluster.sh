#!/bin/bash
# A Slurm cluster of two nodes with two CPUs each, until standard input closes. Prints "ready" once both are up.
# Usage, as root: unshare --net --pid --fork --kill-child --mount-proc cluster.sh FOLDER
# As the first process of those namespaces it sees no network but loopback, and every daemon and job ends with it.
set -euo pipefail

folder=$1
host=$(hostname -s)
PATH=$PATH:/usr/sbin:/sbin
export SLURM_CONF=$folder/slurm.conf

ip link set lo up
# glibc resolves no IPv4 address, not even 127.0.0.1, on a machine whose only address is that one.
ip address add 127.0.0.2/8 dev lo

mkdir "$folder"/{state,n1,n2}
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$folder/munge.sock
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$folder/state
SlurmctldPidFile=$folder/slurmctld.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdSpoolDir=$folder/%n
# Two nodes cannot share the folder in which PMIx keeps a step's files.
TmpFS=$folder/%n
SlurmdPidFile=$folder/%n.pid
SlurmdLogFile=$folder/%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
MessageTimeout=60
MinJobAge=3600
MailProg=/bin/true
NodeName=n1 NodeHostname=$host NodeAddr=127.0.0.1 Port=17001 CPUs=2 RealMemory=2000
NodeName=n2 NodeHostname=$host NodeAddr=127.0.0.1 Port=17002 CPUs=2 RealMemory=2000
PartitionName=debug Nodes=n1,n2 Default=YES MaxTime=INFINITE State=UP
PartitionName=short Nodes=n1,n2 MaxTime=30 State=UP
END

(umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
munged --force --socket="$folder/munge.sock" --key-file="$folder/munge.key" --pid-file="$folder/munge.pid" \
    --log-file="$folder/munge.log" --seed-file="$folder/munge.seed"
slurmctld -c
slurmd -N n1
slurmd -N n2

until [[ $(sinfo --noheader --partition=debug --states=idle --responding --format=%D) == 2 ]]; do
    if ((SECONDS > 120)); then
        tail -n 20 "$folder"/*.log >&2
        exit 1
    fi
    sleep 0.2
done

echo ready
cat >/dev/null
