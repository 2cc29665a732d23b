#!/bin/bash
# Runs the built tests and ends with one line of totals. Arguments go to `dotnet test`.
set -uo pipefail

results=artifacts/test-results
rm -rf "$results"
mkdir -p "$results"
if ((EUID != 0)); then
    echo "The tests on a real Slurm are skipped: starting one needs root." >&2
fi

dotnet test SpinningTop.Hpc.sln --configuration Release --no-build --logger trx --results-directory "$results" "$@"
status=$?

count() {
    find "$results" -name '*.trx' -exec cat {} + | grep -cE "<UnitTestResult .* outcome=\"($1)\""
}

passed=$(count Passed)
failed=$(count 'Failed|Error|Timeout|Aborted')
if ((status != 0 && failed == 0)); then
    echo "error: the test run broke off; see above." >&2
    failed=1
fi

echo "$passed passed, $failed failed, $(count NotExecuted) skipped"
((failed == 0 && passed > 0))
