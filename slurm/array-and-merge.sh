#!/bin/bash
# Submits array.sbatch, and merge.sbatch to follow it. Run this on the login node, not through sbatch.
#
#   array-and-merge.sh [PARTS [JOB [OUTPUT [options of spintop run]]]]
#
# sbatch takes SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT from the environment.
set -euo pipefail
parts=${1:-4}
job=${2:-jobs/concho-spiral.json}
output=${3:-$(basename -- "$job" .json).h5}
scripts=$(dirname -- "$0")

if [[ ! $parts =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 [PARTS [JOB [OUTPUT [options of spintop run]]]]" >&2
    exit 2
fi

# On a site with several clusters, --parsable prints ID;CLUSTER.
array=$(sbatch --parsable --array="0-$((parts - 1))" "$scripts/array.sbatch" "$job" "$output" "${@:4}")
echo "Submitted batch job ${array%;*}"
sbatch --dependency="afterok:${array%;*}" "$scripts/merge.sbatch" "$output"
