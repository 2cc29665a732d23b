#!/bin/bash
# Copies the built program and what ships with it under a prefix. The links are relative, so the prefix can be moved.
# Usage: install.sh PREFIX [BUILT], where BUILT is the folder of the program, by default bin
set -euo pipefail

prefix=${1:?usage: install.sh PREFIX [BUILT]}
built=${2:-bin}
# Not every shell expands the tilde in `make install PREFIX=~/x`.
prefix=${prefix/#\~\//$HOME/}
if ! mkdir -p -- "$prefix"/{bin,lib,share/spintop} || [[ ! -w $prefix/bin || ! -w $prefix/lib ]]; then
    echo "error: cannot write to $prefix. Choose another folder with PREFIX=DIR." >&2
    exit 1
fi
prefix=$(realpath -- "$prefix")

# Overwriting a library in place would crash the jobs that have it mapped.
rm -rf "$prefix/lib/spintop"
mkdir "$prefix/lib/spintop"
cp -R "$built"/* "$prefix/lib/spintop"
ln -sfn ../lib/spintop/spintop "$prefix/bin/spintop"

# Profiles that the site has added to share/spintop/config stay.
shopt -s nullglob
tar -c --exclude='*.h5*' jobs slurm config docs LICENSE CITATION.cff ./*.md | tar -x --no-same-owner -C "$prefix/share/spintop"

rm -rf "$prefix/share/spintop/python"
tar -c python/pyproject.toml python/spintop/*.py python/spintop/py.typed | tar -x --no-same-owner -C "$prefix/share/spintop"

# The texts come from the NuGet cache of whoever built, which `sudo make install` may not see. The program works without them.
rm -rf "$prefix/share/spintop/licences"
if ! bash scripts/licences.sh "$prefix/share/spintop/licences" "$built" 2>/dev/null; then
    rm -rf "$prefix/share/spintop/licences"
    echo "warning: the libraries' licence texts were not found, so they are left out. To pass spintop on, use 'make dist'." >&2
fi
chmod -R a+rX "$prefix/lib/spintop" "$prefix/share/spintop"
