#!/bin/bash
# Runs each job of tests/Arm/jobs with bin/spintop and with the Arm tarball under qemu-user, and compares every bit of the datasets.
# Usage: compare.sh [JOB...], after `make dist RID=linux-arm64`
set -euo pipefail

if [[ $(uname -m) != x86_64 ]]; then
    echo "error: this comparison starts from an x86-64 machine." >&2
    exit 2
fi

sysroot=$PWD/artifacts/arm/sysroot
runs=artifacts/arm/runs
bash tests/Arm/sysroot.sh "$sysroot"

version=$(bin/spintop --version)
rm -rf "$runs"
mkdir -p "$runs"
tar -xzf "dist/spintop-${version%+*}-linux-aarch64.tar.gz" -C "$runs" --strip-components=1

# A Neoverse N1 is the common server core. This machine's HDF5 and MPI are of no use to it.
on_arm() {
    SPINTOP_HDF5=$sysroot/usr/lib/aarch64-linux-gnu SPINTOP_MPI=none timeout 900 \
        qemu-aarch64 -cpu neoverse-n1 -L "$sysroot" -E LD_LIBRARY_PATH="$sysroot/usr/lib/aarch64-linux-gnu" \
        "$runs/lib/spintop/spintop" "$@"
}

(($# > 0)) || set -- tests/Arm/jobs/*.json
failed=0
for job; do
    name=$(basename "$job" .json)
    printf '%s: ' "$name"
    # The jobs are so small that they earn warnings, which are shown only if a run fails.
    if ! { bin/spintop run "$job" -o "$runs/$name-x86.h5" --quiet && on_arm run "$job" -o "$runs/$name-arm.h5" --quiet; } \
        2>"$runs/$name.log"; then
        echo "a run failed"
        cat "$runs/$name.log"
        failed=$((failed + 1))
    elif ! /usr/bin/python3 tests/Arm/same_bits.py "$runs/$name-x86.h5" "$runs/$name-arm.h5"; then
        failed=$((failed + 1))
    fi
done

echo "$(($# - failed)) passed, $failed failed"
((failed == 0))
