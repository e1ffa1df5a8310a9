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

# gather TABLE FOLDER NAME...: that table of each run in the folder, with the run's name as the first
# column.
gather() {
    local table=$1 folder=$2 name
    shift 2
    without_timings "$folder/$1/$table" | sed -n '1s/^/run,/p'
    for name; do
        without_timings "$folder/$name/$table" | sed "1d; s/^/$name,/"
    done
}
