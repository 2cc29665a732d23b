#!/bin/bash
# Regenerates the results of Wittkowski and Löwen in results/paper/, as docs/paper.md presents them.
# Usage: scripts/paper.sh [PART]...    PART is helix, classes, planar, spirals or height; without one, all of them.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
spintop=$root/bin/spintop
jobs=$root/jobs/paper
out=results/paper

# compute NAME JOB [OPTION]...: runs a job, and keeps its analysis as NAME.txt and NAME.json.
compute() {
    local name=$1 job=$2
    shift 2
    printf '\n== %s\n' "$name"
    "$spintop" run "$jobs/$job.json" -o "$out/$name.h5" --overwrite "$@" >/dev/null
    "$spintop" analyze "$out/$name.h5" | tee "$out/$name.txt"
    "$spintop" analyze "$out/$name.h5" --json >"$out/$name.json" 2>/dev/null
}

# count NAME [OPTION]...: counts the classes of the random particles. Their paths take up to 1.1 GB, so they are not kept.
count() {
    local name=$1
    shift
    printf '\n== %s\n' "$name"
    "$spintop" run "$jobs/random-particles.json" -o "$out/$name.h5" --overwrite "$@" >/dev/null
    "$spintop" analyze "$out/$name.h5" --summary | tee "$out/$name.txt"
    rm "$out/$name.h5"
}

# draw NAME [OPTION]...: saves figures of NAME.h5 in the folder NAME.
draw() {
    local name=$1
    shift
    "$spintop" report "$out/$name.h5" --figures "$out/$name" --overwrite "$@"
}

helix() {
    compute helix helix
    draw helix --figure gallery
}

classes() {
    compute spatial-classes spatial-classes
    draw spatial-classes --figure gallery
    local no_force=(--set sweep.4.from=0 --set sweep.4.to=0) no_torque=(--set sweep.5.from=0 --set sweep.5.to=0)
    count random-force-and-torque
    count random-force-and-torque-long --set sweep.0.count=500 --set time.end=3000 --set time.samples=30000
    count random-force "${no_torque[@]}"
    count random-torque "${no_force[@]}" --set time.end=150
    count random-free "${no_force[@]}" "${no_torque[@]}" --set time.end=20 --set time.samples=200
}

planar() {
    compute planar-classes planar-classes
    draw planar-classes --figure gallery --point pull=-1
    compute planar-spiral planar-spiral
    draw planar-spiral --figure mean-paths
}

spirals() {
    compute concho-spirals concho-spirals
    draw concho-spirals --figure mean-paths
    draw concho-spirals --figure radius --figure pitch --point temperature=0.05
}

height() {
    compute height height
    draw height --figure height
    compute height-platen height-euler-angles --set integrator=platen --set ensemble.trajectories=8000
    compute height-euler-angles height-euler-angles
    draw height-euler-angles --figure height
}

[ $# -gt 0 ] || set -- helix classes planar spirals height
for part in "$@"; do
    case $part in
        helix | classes | planar | spirals | height) ;;
        *)
            echo "error: no part '$part'; choose from helix, classes, planar, spirals and height." >&2
            exit 2
            ;;
    esac
done

mkdir -p "$out"
for part in "$@"; do
    "$part"
done
printf '\nTables and figures are in %s/, after %d s. docs/paper.md compares them with the paper.\n' "$out" "$SECONDS"
