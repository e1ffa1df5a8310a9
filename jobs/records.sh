#!/usr/bin/env bash
# Remakes results/records/ from configs/reference/records.ini, at several wave limits.
# Usage: jobs/records.sh LAKES RESERVOIRS MASKS WIND [OPTIONS...]
# LAKES get simulated imagery, and RESERVOIRS the dated water masks in the folder MASKS. WIND is a
# record of 2017-2020. The whole runs are kept in results/records-runs/, so the same command resumes.
if (($# < 4)); then
    echo "Usage: $0 LAKES RESERVOIRS MASKS WIND [OPTIONS...]   docs/records.md describes them." >&2
    exit 2
fi
lakes=$(realpath -e -- "$1") && reservoirs=$(realpath -e -- "$2") &&
    masks=$(realpath -e -- "$3") && wind=$(realpath -e -- "$4") || exit 2
shift 4
options=("$@")
# shellcheck source=jobs/tables.sh
source "$(dirname "$0")/tables.sh"

runs=results/records-runs
names=()

# run NAME CONFIG SETTING...
run() {
    local name=$1 config=$2 setting settings=()
    shift 2
    for setting; do settings+=(--set "$setting"); done
    on_all_cores "$PCCTP_BUILD/pcctp" run "configs/reference/$config.ini" "${settings[@]}" \
        --out "$runs/$name" "${options[@]}"
    names+=("$name")
}

install_missing "$needs_build"
build "$PCCTP_BUILD" pcctp_program
simulated=("lakes.path=\"$lakes\"" "wind.path=\"$wind\"")
real=("lakes.path=\"$reservoirs\"" lakes.max_side_m=13000 imagery.source=water
    "imagery.path=\"$masks\"")

run lakes records "${simulated[@]}"
for limit in 0.10 0.15 0.25; do
    run "sample-$limit" records "${simulated[@]}" lakes.limit=300 "wind.wave_limit_m=$limit"
    run "reservoirs-$limit" records "${real[@]}" "wind.path=\"$wind\"" "wind.wave_limit_m=$limit"
done
run reservoirs-k9 k9 "${real[@]}"
run reservoirs-all all "${real[@]}"

mkdir -p results/records
for table in leaderboard.csv tables/{headline,savings,leaderboard_proven}.csv; do
    gather "$table" "${names[@]/#/$runs/}" >"results/records/${table##*/}"
done
"$PCCTP_BUILD/pcctp" --version >results/records/provenance.txt
echo "Remade results/records"
