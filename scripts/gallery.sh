#!/bin/bash
# Remakes the pictures of docs/gallery.md and docs/tutorial.md in docs/figures/. The results stay in results/gallery/.
# Usage: scripts/gallery.sh [NAME]...    NAME is a job in jobs/, or tutorial; without one, all of them.
set -euo pipefail
cd "$(dirname "$0")/.."

declare -r out=results/gallery

# For each job: the file of `spintop report --figures` that the gallery shows, and the options that make it.
declare -rA pictures=(
    [active-ellipsoid]="sweep-transport_diffusion-half_length --figure sweep"
    [boomerang]="histogram-tilt-overlay --figure histogram --overlay --no-fits"
    [chemotaxis]="sweep-average_velocity-response --figure sweep --no-fits"
    [chiral-separation]="sweep-average_velocity-handedness --figure sweep --no-fits"
    [circling-bacterium]="path-2 --figure path --point 2 --no-fits"
    [concho-spiral]="mean-path-1 --figure mean-path --point 1 --no-fits"
    [gravitaxis]="sweep-average_velocity-offset --figure sweep --no-fits"
    [l-swimmer]="mean-paths --figure mean-paths --no-fits"
    [magnetic-helix]="sweep-average_velocity-frequency --figure sweep --no-fits"
    [magnetic-roller]="sweep-average_velocity-frequency --figure sweep --no-fits"
    [pillars]="histogram-cell-2 --figure histogram --point 2 --no-fits"
    [poiseuille]="histogram-pose-2 --figure histogram --point 2 --no-fits"
    [sedimented-sphere]="observable-normal-0 --figure observable --no-fits"
    [sedimenting-helix]="gallery --figure gallery --no-fits"
    [swimmer-in-channel]="histogram-height-2 --figure histogram --point 2 --no-fits"
)

# draw NAME JOB [OPTION]...: runs a job, and saves its figures in the folder NAME.
draw() {
    local -r name=$1 job=$2
    shift 2
    printf '\n== %s\n' "$name"
    bin/spintop run "$job" -o "$out/$name.h5" --overwrite
    bin/spintop report "$out/$name.h5" --figures "$out/$name" --format png --overwrite "$@"
}

example() {
    local -r name=$1
    local -a picture
    read -ra picture <<<"${pictures[$name]}"
    draw "$name" "jobs/$name.json" "${picture[@]:1}"
    cp "$out/$name/${picture[0]}.png" "docs/figures/gallery-$name.png"
}

tutorial() {
    sed -n '\|^// sweep.json$|,/^}$/p' docs/tutorial.md >"$out/tutorial.json"
    draw tutorial "$out/tutorial.json" --figure path --figure position --figure sweep --point torque=0.02
    cp "$out/tutorial/path-3.png" docs/figures/tutorial-paths.png
    cp "$out/tutorial/position-3.png" docs/figures/tutorial-position.png
    cp "$out/tutorial/sweep-transport_diffusion-torque.png" docs/figures/tutorial-diffusion.png
}

(($# > 0)) || set -- "${!pictures[@]}" tutorial
for name in "$@"; do
    if [[ $name != tutorial && -z ${pictures[$name]:-} ]]; then
        echo "error: no picture '$name'; choose from: ${!pictures[*]} tutorial." >&2
        exit 2
    fi
done

mkdir -p "$out"
for name in "$@"; do
    if [[ $name == tutorial ]]; then tutorial; else example "$name"; fi
done
