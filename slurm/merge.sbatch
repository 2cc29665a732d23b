#!/bin/bash
# Joins the parts that array.sbatch left in OUTPUT.parts. If the array fails, Slurm cancels this job.
#
#   sbatch --dependency=afterok:ARRAY_JOB_ID merge.sbatch [OUTPUT]
#SBATCH --job-name=spintop-merge
#SBATCH --ntasks=1
#SBATCH --time=00:30:00
#SBATCH --kill-on-invalid-dep=yes

# module load hdf5

set -euo pipefail
output=${1:-concho-spiral.h5}
spintop=${SPINTOP:-$(command -v bin/spintop || echo spintop)}

"$spintop" merge "$output.parts"/*.h5 -o "$output"
