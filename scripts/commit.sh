#!/bin/sh
# Prints the commit that the sources are at: with -dirty if they were edited since, and "unknown" outside a clone.
if [ -e .git ] && commit=$(git rev-parse --verify --quiet HEAD 2>/dev/null); then
    echo "$commit$(git --no-optional-locks status --porcelain -- src Directory.Build.props Directory.Packages.props | sed -n '1s/.*/-dirty/p')"
else
    echo unknown
fi
