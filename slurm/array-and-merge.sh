#!/bin/bash
# Submits array.sbatch, and merge.sbatch to follow it. Run this on the login node, not through sbatch.
#
#   array-and-merge.sh [PARTS[%AT_ONCE] [JOB [OUTPUT [options of spintop run]]]]
#
# 100%10 makes 100 parts, of which at most 10 run at one time.
# sbatch takes SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT from the environment.
set -euo pipefail
parts=${1:-4}
job=${2:-jobs/concho-spiral.json}
output=${3:-$(basename -- "$job" .json).h5}
scripts=$(dirname -- "$0")

if [[ ! $parts =~ ^([1-9][0-9]*)(%[1-9][0-9]*)?$ ]]; then
    echo "usage: $0 [PARTS[%AT_ONCE] [JOB [OUTPUT [options of spintop run]]]]" >&2
    exit 2
fi

tasks=0-$((BASH_REMATCH[1] - 1))${BASH_REMATCH[2]}
if ! submitted=$(sbatch --parsable --array="$tasks" "$scripts/array.sbatch" "$job" "$output" "${@:4}"); then
    echo "If the array is called invalid, PARTS is above the site's limit: see MaxArraySize in 'scontrol show config'." >&2
    exit 1
fi

# On a site with several clusters, sbatch prints ID;CLUSTER, and the id means nothing on the others.
IFS=';' read -r array cluster <<<"$submitted"
echo "Submitted batch job $array"
sbatch --dependency="afterok:$array" ${cluster:+"--clusters=$cluster"} "$scripts/merge.sbatch" "$output"
