#!/usr/bin/env bash
# Installs what is missing, builds, and runs the whole experiment on generated lakes.
# Usage: jobs/demo.sh [DIR]    The results go to DIR, or to results/demo.
out=${1:+$(realpath -m -- "$1")}
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"
out=${out:-$PWD/results/demo}

install_missing "$needs_build"
build "$PCCTP_BUILD" pcctp_program
on_all_cores "$PCCTP_BUILD/pcctp" run configs/demo.ini --out "$out"
echo
echo "Open $out/report.html in a browser."
