#!/usr/bin/env bash
# Remakes results/reference/ from the sweep and the two larger experiments of configs/reference/.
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

runs=results/reference-runs
folders=("$runs"/sweep/variants/{k9,seed2,calm,harsh} "$runs"/{k20,all})
reference=results/reference

install_missing "$needs_build"
build "$PCCTP_BUILD" pcctp_program
for name in sweep k20 all; do
    on_all_cores "$PCCTP_BUILD/pcctp" run "configs/reference/$name.ini" \
        --set "lakes.path=\"$lakes\"" --out "$runs/$name" "$@"
done

mkdir -p "$reference"
for table in leaderboard.csv tables/{headline,funnel,savings,leaderboard_{proven,unproven}}.csv \
    figures/{regret,gap}_boxes.csv; do
    gather "$table" "${folders[@]}" >"$reference/${table##*/}"
done
cp "$runs/sweep/comparison.csv" "$reference"
for figure in sweep/variants/k9/{regret,mean_regret,savings} sweep/comparison k20/regret \
    all/{gap,savings}; do
    folder=$(dirname "$figure") name=${figure##*/}
    cp "$runs/$folder/figures/$name.png" "$reference/${folder##*/}-$name.png"
done
{
    "$PCCTP_BUILD/pcctp" --version
    (cd "$(dirname "$lakes")" && find "${lakes##*/}" -type f -exec sha256sum {} +)
    (($# == 0)) || echo "options: $*"
} >"$reference/provenance.txt"
echo "Remade $reference"
