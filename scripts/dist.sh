#!/bin/bash
# Packs an installation as dist/spintop-VERSION-linux-ARCHITECTURE.tar.gz, which runs from wherever it is unpacked.
# Usage: dist.sh [linux-x64|linux-arm64], by default for this machine
set -euo pipefail

case ${1:-} in
    '') architecture=$(uname -m) ;;
    linux-x64) architecture=x86_64 ;;
    linux-arm64) architecture=aarch64 ;;
    *)
        echo "error: spintop cannot be built for RID=$1. Choose linux-x64 or linux-arm64." >&2
        exit 2
        ;;
esac

built=bin
if [[ $architecture != "$(uname -m)" ]]; then
    built=artifacts/cross/$1
    echo "Building $built/spintop" >&2
    rm -rf "$built"
    dotnet publish src/SpinningTop.Cli --configuration Release --runtime "$1" --output "$built" --verbosity quiet
fi

version=$(bin/spintop --version)
name=spintop-${version%+*}-linux-$architecture
stage=artifacts/dist

rm -rf "$stage"
umask 022
bash scripts/install.sh "$stage/$name" "$built"
# An installation may go without the licence texts, but a tarball must not.
[[ -d $stage/$name/share/spintop/licences ]] || bash scripts/licences.sh "$stage/$name/share/spintop/licences" "$built"
mkdir -p dist
tar -czf "dist/$name.tar.gz" --owner=0 --group=0 --numeric-owner --sort=name -C "$stage" "$name"
rm -rf "$stage"
echo "Wrote dist/$name.tar.gz"
