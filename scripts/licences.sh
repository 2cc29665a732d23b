#!/bin/bash
# Gathers the licences of everything in a build that is not ours, in one folder for each NuGet package.
# A package that only names its licence gets its copyright line and the standard text, from LICENSE or scripts/licences/.
# Usage: licences.sh FOLDER [BUILT], where BUILT is the folder of the program, by default bin
set -euo pipefail
shopt -s nullglob nocaseglob

out=${1:?usage: licences.sh FOLDER [BUILT]}
built=${2:-bin}
cache=$(dotnet nuget locals global-packages --list --force-english-output | sed -n 's/^.*global-packages: //p')

# Prints name/version of each package of the build, the runtime included, as NuGet's cache spells it.
packages() {
    sed -n -e 's/^ *"path": "\(.*\)",$/\1/p' -e 's/^    "runtimepack\.\(.*\)": {$/\L\1/p' "$built/spintop.deps.json"
}

# element PACKAGE NAME: prints an element of the package's description.
element() {
    sed -n "s|.*<$2\( [^>]*\)\?>\(.*\)</$2>.*|\2|p" "$cache/$1/${1%/*}.nuspec"
}

# standard_text PACKAGE: prints the licence that the package names.
standard_text() {
    case ${1%/*}:$(element "$1" license) in
        *:MIT) sed -n '/^Permission is hereby granted/,$p' LICENSE ;;
        *:Apache-2.0 | *:"MS-PL OR Apache-2.0") cat scripts/licences/Apache-2.0.txt ;;
        mpi.net:) cat scripts/licences/BSL-1.0.txt ;;
        *)
            echo "error: no text for the licence of $1. Add it to scripts/licences/, and name it in $0." >&2
            exit 1
            ;;
    esac
}

for package in $(packages); do
    if [[ ! -d $cache/$package ]]; then
        echo "error: $package is no longer in $cache. Run 'make clean dist'." >&2
        exit 1
    fi

    folder=$out/${package%/*}
    mkdir -p "$folder"
    licences=("$cache/$package"/{,Notices/}licen[sc]e*)
    for file in "${licences[@]}" "$cache/$package"/{,Notices/}*notices*.txt; do
        install -m 644 "$file" "$folder"
    done
    if ((${#licences[@]} == 0)); then
        { element "$package" copyright; echo; standard_text "$package"; } >"$folder/LICENSE.txt"
    fi
done

# The typeface is embedded in one of our assemblies, so the build does not list it.
mkdir -p "$out/inter"
{ printf 'Copyright © 2020 The Inter Project Authors\n\n'; cat scripts/licences/OFL-1.1.txt; } >"$out/inter/LICENSE.txt"
