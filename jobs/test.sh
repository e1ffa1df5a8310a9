#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to ctest, as in `-R solve`.
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"

install_missing "$needs_test"
build "$PCCTP_BUILD" all -DPCCTP_TESTS=ON
run_tests "$PCCTP_BUILD" "$@"
