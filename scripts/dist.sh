#!/bin/bash
# Packs an installation as dist/spintop-VERSION-linux-ARCHITECTURE.tar.gz, which runs from wherever it is unpacked.
set -euo pipefail

version=$(bin/spintop --version)
name=spintop-${version%+*}-linux-$(uname -m)
stage=artifacts/dist

rm -rf "$stage"
umask 022
bash scripts/install.sh "$stage/$name"
# An installation may go without the licence texts, but a tarball must not.
[[ -d $stage/$name/share/spintop/licences ]] || bash scripts/licences.sh "$stage/$name/share/spintop/licences"
mkdir -p dist
tar -czf "dist/$name.tar.gz" --owner=0 --group=0 --numeric-owner --sort=name -C "$stage" "$name"
rm -rf "$stage"
echo "Wrote dist/$name.tar.gz"
