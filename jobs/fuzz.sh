#!/usr/bin/env bash
# Fuzzes our readers with libFuzzer, under ASan and UBSan. Findings land in build-fuzz/.
# Usage: jobs/fuzz.sh [SECONDS [NAME...]]    SECONDS for each reader of tests/fuzz; 180 by default.
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"

seconds=${1:-180}
readers=("${@:2}")
((${#readers[@]} > 0)) || mapfile -t readers < <(ls tests/fuzz/seeds)

install_missing "$needs_test
clang,libclang-rt-dev has_sanitizers"
build build-fuzz fuzzers -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=-O1 \
    -DPCCTP_SANITIZE=ON -DPCCTP_FUZZ=ON -DPCCTP_TESTS=ON

status=0
for reader in "${readers[@]}"; do
    mkdir -p "build-fuzz/corpus/$reader"
    if "build-fuzz/tests/fuzz.$reader" "build-fuzz/corpus/$reader" "tests/fuzz/seeds/$reader" \
        -max_total_time="$seconds" -max_len=4096 -timeout=10 \
        -artifact_prefix="build-fuzz/$reader-" 2>"build-fuzz/$reader.log"; then
        echo "$reader: $(tail -n 1 "build-fuzz/$reader.log")"
    else
        echo "$reader: found a fault; see build-fuzz/$reader.log"
        status=1
    fi
done
exit "$status"
