#!/usr/bin/env bash
# Runs the built-in planners on the suites again, for their tables in results/suites. A recipe
# there that has no graphs yet gets them first. Graphs that exist are never replaced.
# Usage: jobs/suites.sh [SUITE...]
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"

install_missing "$needs_build
python3 has python3"
build "$PCCTP_BUILD" all
PYTHONPATH=$PCCTP_BUILD/python python3 -B jobs/suites.py "$PCCTP_BUILD/pcctp" "$@"
