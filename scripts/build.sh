#!/bin/bash
# Builds bin/spintop, unless nothing that goes into it has changed: MSBuild needs seconds to find that out.
set -euo pipefail

stamp=bin/.sources
sources=$(
    sh scripts/commit.sh
    find src Directory.*.props global.json .editorconfig -type f -print0 | LC_ALL=C sort -z | xargs -0 cksum | cksum
)
if [[ -x bin/spintop && -f $stamp && $(<"$stamp") == "$sources" ]]; then
    exit 0
fi

if ! command -v dotnet >/dev/null; then
    echo "error: building spintop needs the .NET 10 SDK, and there is no dotnet on PATH. See docs/install.md." >&2
    exit 1
fi

echo "Building bin/spintop" >&2
rm -f "$stamp"
dotnet publish src/SpinningTop.Cli --configuration Release --output bin --verbosity quiet
echo "$sources" >"$stamp"
