#!/usr/bin/env bash
# Builds and runs benchmarks, and prints their tables. Use a quiet machine.
# Usage: jobs/bench.sh [NAME [ARGUMENTS...]]    NAME is a file of tests/bench; without it, all run.
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"

install_missing "$needs_test
time has /usr/bin/time"
build "$PCCTP_BUILD" benchmarks -DPCCTP_TESTS=ON

python=$(sed -n 's/^PCCTP_PYTHON:[A-Z]*=//p' "$PCCTP_BUILD/CMakeCache.txt")

run_benchmark() {
    local name=$1
    shift
    printf '\n## %s\n\n' "$name"
    if [[ -f tests/bench/$name.c ]]; then
        "$PCCTP_BUILD/tests/bench.$name" "$@"
    else
        "$python" -B "tests/bench/$name.py" "$@"
    fi
}

if (($# > 0)); then
    run_benchmark "$@"
    exit
fi
for file in tests/bench/*.c tests/bench/*.py; do
    file=${file##*/}
    run_benchmark "${file%.*}" || echo "${file%.*} did not finish" >&2
done
