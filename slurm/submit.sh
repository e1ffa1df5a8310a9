#!/usr/bin/env bash
# Submits a run to SLURM, and prints the ids of its jobs.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

usage() {
    cat <<'END'
Usage: submit.sh [OPTIONS] run CONFIG --out DIR [...]
       submit.sh [OPTIONS] evaluate DIR --planners LIST --out DIR2 [...]

Submits one MPI job that requeues itself until the run is done. Logs go to DIR/logs.

  -A, --account NAME     \
  -p, --partition NAME    |
  -t, --time LIMIT        | passed to sbatch
  -N, --nodes COUNT       |
  -n, --ntasks COUNT     /
      --array COUNT      instead, an array of one-core jobs and a job that merges their work
      --NAME[=VALUE]     any other long option of sbatch, such as --mem-per-cpu=2G

PCCTP names the program, if it is not the one that came with this script.

Example:
  slurm/submit.sh -A lakes -t 1:00:00 -n 64 run configs/paper.ini --out results/paper
END
}

# fail STATUS MESSAGE
fail() {
    echo "submit.sh: $2" >&2
    exit "$1"
}

options=() size=() parts=
while (($# > 0)) && [[ $1 == -* ]]; do
    case $1 in
    -h | --help) usage && exit ;;
    -A | --account | -p | --partition | -t | --time | -N | --nodes | -n | --ntasks | --array)
        (($# > 1)) || fail 2 "$1 needs a value"
        case $1 in
        --array) parts=$2 ;;
        -N | --nodes | -n | --ntasks) size+=("$1" "$2") ;;
        *) options+=("$1" "$2") ;;
        esac
        shift
        ;;
    --array=*) parts=${1#*=} ;;
    --nodes=* | --ntasks=* | --ntasks-per-node=*) size+=("$1") ;;
    --) ;;
    --*) options+=("$1") ;;
    *) fail 2 "unknown option '$1'; give sbatch's options as --NAME=VALUE" ;;
    esac
    shift
done

[[ ${1:-} == run || ${1:-} == evaluate ]] ||
    fail 2 "expected 'run' or 'evaluate' after the options, not '${1:-}' (see --help)"
[[ -z $parts || $parts =~ ^[1-9][0-9]*$ ]] || fail 2 "--array takes a count, not '$parts'"
[[ -z $parts || ${#size[@]} == 0 ]] || fail 2 "an array's jobs have one task each: drop ${size[0]}"

out='' previous='' force=()
for word in "$@"; do
    [[ $previous != --out && $previous != -o ]] || out=$word
    [[ $word != --out=* ]] || out=${word#*=}
    [[ $word != --force ]] || force=(--force)
    previous=$word
done
[[ -n $out ]] || fail 2 "the command needs --out DIR"

# Beside this script in a checkout, or in an installation.
for candidate in "$here/../build/pcctp" "$here/../../../bin/pcctp"; do
    [[ -n ${PCCTP:-} || ! -x $candidate ]] || PCCTP=$candidate
done
PCCTP=$(command -v "${PCCTP:-pcctp}") || fail 1 "cannot find pcctp: build it, or set PCCTP"
[[ $PCCTP == /* ]] || PCCTP=$PWD/$PCCTP
command -v sbatch >/dev/null || fail 1 "cannot find sbatch: is this a SLURM cluster?"

# As arguments, since --export may keep the environment from the job.
variables=("PCCTP=$PCCTP" "PCCTP_PARTS=$parts")
for name in PCCTP_LAUNCHER PCCTP_MOST_REQUEUES; do
    [[ -z ${!name:-} ]] || variables+=("$name=${!name}")
done

# From within another job, its size, binding and MPI would pass for the new one's.
if [[ -n ${SLURM_JOB_ID:-} ]]; then
    for name in "${!SLURM_@}" "${!PMI_@}" "${!PMIX_@}"; do
        case $name in
        SLURM_CONF* | SLURM_CLUSTERS | SLURM_JWT | PMIX_MCA_* | PMIX_INSTALL_PREFIX) ;;
        *) unset "$name" ;;
        esac
    done
fi

# SLURM drops the output of a job whose log folder is missing, and reads % in a name as a pattern.
mkdir -p -- "$out/logs"
logs=${out//%/%%}/logs

# submit SBATCH-ARGUMENTS...: prints the job's id.
submit() {
    local answer
    answer=$(sbatch --parsable "$@") || return
    echo "${answer%%;*}"
}

if [[ -z $parts ]]; then
    job=$(submit --output="$logs/%j.log" "${options[@]}" "${size[@]}" \
        "$here/run.sbatch" "${variables[@]}" "$@") || fail 1 "sbatch failed with status $?"
    echo "$job"
else
    job=$(submit --output="$logs/%A_%a.log" "${options[@]}" --ntasks=1 --array="1-$parts" \
        "$here/run.sbatch" "${variables[@]}" "$@") || fail 1 "sbatch failed with status $?"
    echo "$job"
    submit --output="$logs/%j.log" "${options[@]}" --dependency="afterany:$job" \
        "$here/reduce.sbatch" "PCCTP=$PCCTP" "$out" "${force[@]}" ||
        fail 1 "sbatch failed on the reduce job; when job $job ends, run: pcctp reduce $out"
fi
echo "submitted; follow it with: pcctp status $out" >&2
