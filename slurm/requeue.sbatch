#!/bin/bash
# A run that outlasts the time limit. Two minutes before it, Slurm signals spintop, which saves a checkpoint and
# exits 75. The job then goes back into the queue and continues, until the result is complete.
#
#   sbatch [--nodes=N --time=T ...] requeue.sbatch [JOB [OUTPUT [options of spintop run]]]
#
# Keep --time above five minutes: Slurm may send the signal a minute early. scancel stops the job for good.
#SBATCH --job-name=spintop
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# module load hdf5 openmpi

set -euo pipefail
# Under sbatch --export=NONE, srun would drop the modules and variables of this script.
export SLURM_EXPORT_ENV=ALL
job=${1:-jobs/concho-spiral.json}
output=${2:-$(basename -- "$job" .json).h5}
spintop=${SPINTOP:-$(command -v bin/spintop || echo spintop)}
threads=${SLURM_CPUS_PER_TASK:-$((SLURM_CPUS_ON_NODE / SLURM_NTASKS_PER_NODE))}
most_requeues=100

# One rank needs no MPI. For more, see multi-node.sbatch.
mpi=none
if ((SLURM_NTASKS > 1)); then
    cray=$(scontrol show config | sed -n 's/^MpiDefault *= *cray/cray/p') || true
    mpi=${SLURM_MPI_TYPE:-${cray:-$(command -v ompi_info >/dev/null && srun --mpi=pmix true && echo pmix || echo pmi2)}}
fi

# Exit 75 must not get the other ranks killed, but a minute after one has died the rest should not wait for it.
status=0
srun --mpi="$mpi" --cpus-per-task="$threads" --kill-on-bad-exit=0 --wait=60 \
    "$spintop" run "$job" -o "$output" --threads "$threads" "${@:3}" || status=$?

# A cancelled job exits 75 too, but is no longer RUNNING.
if ((status == 75 && ${SLURM_RESTART_COUNT:-0} < most_requeues)) && [[ $(squeue -h -j "$SLURM_JOB_ID" -o %T) == RUNNING ]]; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
