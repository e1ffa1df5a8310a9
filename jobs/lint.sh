#!/usr/bin/env bash
# Checks the given files, or all of them: clang-format and clang-tidy on C, shellcheck on scripts,
# pyflakes on Python, and mypy on the package. Needs a configured build folder. The clang tools are
# named by version, since each has its own layout and checks; Debian 12 and 13 both have this one.
set -euo pipefail
cd "$(dirname "$0")/.."

files=("$@")
if ((${#files[@]} == 0)); then
    mapfile -t files < <(git ls-files --cached --others --exclude-standard)
fi

# check PATTERN XARGS-ARGUMENTS...
check() {
    local pattern=$1
    shift
    printf '%s\n' "${files[@]}" | { grep -E "$pattern" || true; } | xargs -r -d '\n' "$@"
}

check '\.[ch]$' clang-format-19 --dry-run --Werror
check '\.(sh|sbatch|bash)$|^\.ci/run$' shellcheck -x
check '\.py$' pyflakes3
MYPYPATH=python check '^(python|examples|jobs)/.*\.py$' mypy --strict --python-version 3.9 \
    --cache-dir "${PCCTP_BUILD:-build}/mypy"
check '\.c$' -P "$(nproc)" -n 1 clang-tidy-19 -p "${PCCTP_BUILD:-build}" --quiet \
    --extra-arg=-fno-caret-diagnostics --extra-arg=-UNDEBUG
