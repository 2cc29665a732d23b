#!/bin/bash
# One part of a run in each task of a job array. Small tasks start sooner than one large job, and need no MPI.
#
#   sbatch [--array=0-15 --cpus-per-task=C ...] array.sbatch [JOB [OUTPUT [options of spintop run]]]
#
# The parts go into the folder OUTPUT.parts, and merge.sbatch joins them; array-and-merge.sh submits both.
# To continue after the time limit, submit the whole array again: finished parts are not computed twice.
#SBATCH --job-name=spintop
#SBATCH --array=0-3
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --signal=USR1@120

# module load hdf5

set -euo pipefail
# Under sbatch --export=NONE, srun would drop the modules and variables of this script.
export SLURM_EXPORT_ENV=ALL
job=${1:-jobs/concho-spiral.json}
output=${2:-$(basename -- "$job" .json).h5}
spintop=${SPINTOP:-$(command -v bin/spintop || echo spintop)}
part=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))

mkdir -p -- "$output.parts"
srun --mpi=none --cpus-per-task="$SLURM_CPUS_PER_TASK" \
    "$spintop" run "$job" --part "$part/$SLURM_ARRAY_TASK_COUNT" -o "$output.parts/$part.h5" "${@:3}"
