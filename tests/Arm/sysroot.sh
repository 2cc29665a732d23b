#!/bin/bash
# Unpacks the distribution's Arm libraries into a folder, for the emulator. apt keeps its state there, so the system's is untouched.
# Usage: sysroot.sh FOLDER
set -euo pipefail

root=$(realpath -m -- "${1:?usage: sysroot.sh FOLDER}")
[[ ! -e $root/complete ]] || exit 0

echo "Fetching libc, libstdc++ and HDF5 for Arm into $root" >&2
state=$root/apt
mkdir -p "$state"/{lists,archives}/partial
: >"$state/status"
apt=(
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)"
    -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state" -o Debug::NoLocking=true
)
if ! "${apt[@]}" update || ! "${apt[@]}" install --yes --download-only --no-install-recommends libstdc++6 hdf5-tools; then
    echo "error: apt's sources did not give the packages for arm64. Debian's do; Ubuntu keeps them in its ports archive." >&2
    exit 1
fi

for package in "$state"/archives/*.deb; do
    dpkg-deb --extract "$package" "$root"
done

# Later releases leave this link to the base system.
[[ -e $root/lib ]] || ln -s usr/lib "$root/lib"
rm -rf "$state"
touch "$root/complete"
