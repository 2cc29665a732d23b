#!/bin/bash
# Several whole nodes: MPI between the ranks, and in each rank a thread on each of its cores.
#
#   sbatch [--nodes=N --ntasks-per-node=R ...] multi-node.sbatch [JOB [OUTPUT [options of spintop run]]]
#
# One rank a node is enough; more do no harm. The result has the same bits either way.
#SBATCH --job-name=spintop
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=01:00:00
#SBATCH --signal=USR1@120

# module load hdf5 openmpi

set -euo pipefail
# Under sbatch --export=NONE, srun would drop the modules and variables of this script.
export SLURM_EXPORT_ENV=ALL
job=${1:-jobs/concho-spiral.json}
output=${2:-$(basename -- "$job" .json).h5}
spintop=${SPINTOP:-$(command -v bin/spintop || echo spintop)}
threads=${SLURM_CPUS_PER_TASK:-$((SLURM_CPUS_ON_NODE / SLURM_NTASKS_PER_NODE))}

# Open MPI is started through pmix, if this Slurm has it; MPICH, Intel MPI and MVAPICH through pmi2; a Cray's MPI through
# the site's own plug-in. Set SLURM_MPI_TYPE to choose.
cray=$(scontrol show config | sed -n 's/^MpiDefault *= *cray/cray/p') || true
mpi=${SLURM_MPI_TYPE:-${cray:-$(command -v ompi_info >/dev/null && srun --mpi=pmix true && echo pmix || echo pmi2)}}

# Exit 75 must not get the other ranks killed, but a minute after one has died the rest should not wait for it.
srun --mpi="$mpi" --cpus-per-task="$threads" --kill-on-bad-exit=0 --wait=60 \
    "$spintop" run "$job" -o "$output" --threads "$threads" "${@:3}"
