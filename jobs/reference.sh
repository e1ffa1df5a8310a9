#!/usr/bin/env bash
# Remakes results/reference/ from the six experiments of configs/reference/.
# Usage: jobs/reference.sh LAKES [OPTIONS...]
# LAKES is a layer of lake outlines, and OPTIONS go to each `pcctp run`. The whole runs are kept in
# results/reference-runs/, so the same command resumes.
if [[ ! -e ${1:-} ]]; then
    echo "Usage: $0 LAKES [OPTIONS...]   results/reference/README.md describes the lakes." >&2
    exit 2
fi
lakes=$(realpath -- "$1")
shift
# shellcheck source=jobs/tables.sh
source "$(dirname "$0")/tables.sh"

names=(k9 seed2 calm harsh k20 all)
runs=results/reference-runs
reference=results/reference

install_missing "$needs_build"
build "$PCCTP_BUILD" pcctp_program
for name in "${names[@]}"; do
    on_all_cores "$PCCTP_BUILD/pcctp" run "configs/reference/$name.ini" \
        --set "lakes.path=\"$lakes\"" --out "$runs/$name" "$@"
done

mkdir -p "$reference"
for table in leaderboard.csv tables/{headline,funnel,savings,leaderboard_{proven,unproven}}.csv \
    figures/{regret,gap}_boxes.csv; do
    gather "$table" "$runs" "${names[@]}" >"$reference/${table##*/}"
done
for figure in k9/{regret,mean_regret,savings} k20/regret all/{gap,savings}; do
    cp "$runs/${figure/\//\/figures\/}.png" "$reference/${figure/\//-}.png"
done
{
    "$PCCTP_BUILD/pcctp" --version
    (cd "$(dirname "$lakes")" && find "${lakes##*/}" -type f -exec sha256sum {} +)
    (($# == 0)) || echo "options: $*"
} >"$reference/provenance.txt"
echo "Remade $reference"
