#!/bin/bash
# One whole node, with a thread on each core. Needs no MPI.
#
#   sbatch [--partition=P --account=A --time=T] single-node.sbatch [JOB [OUTPUT [options of spintop run]]]
#
# If the time runs out, the run leaves a checkpoint: submit it again, or see requeue.sbatch.
#SBATCH --job-name=spintop
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --exclusive
#SBATCH --time=01:00:00
#SBATCH --signal=USR1@120

# module load hdf5

set -euo pipefail
# Under sbatch --export=NONE, srun would drop the modules and variables of this script.
export SLURM_EXPORT_ENV=ALL
job=${1:-jobs/concho-spiral.json}
output=${2:-$(basename -- "$job" .json).h5}
spintop=${SPINTOP:-$(command -v bin/spintop || echo spintop)}

# srun passes the signal on to spintop. It does not inherit --cpus-per-task in every version of Slurm.
srun --mpi=none --cpus-per-task="${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}" \
    "$spintop" run "$job" -o "$output" "${@:3}"
