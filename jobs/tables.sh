# shellcheck shell=bash
# Sourced by the jobs that keep the tables of several runs, in place of setup.sh.
# shellcheck source=jobs/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

# Timings depend on the machine, so kept tables hold none.
without_timings() {
    awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == "seconds_per_decision") timing = i }
             $1 != "mean_solve_seconds" {
                 line = $1
                 for (i = 2; i <= NF; i++) if (i != timing) line = line "," $i
                 print line
             }' "$1"
}

# gather TABLE FOLDER...: that table of each run, with the name of its folder as the first column.
gather() {
    local table=$1 folder
    shift
    without_timings "$1/$table" | sed -n '1s/^/run,/p'
    for folder; do
        without_timings "$folder/$table" | sed "1d; s/^/${folder##*/},/"
    done
}
