#!/usr/bin/env bash
# Runs `pcctp run` or `pcctp evaluate` on all the tasks of a job, or one part of it in each task of
# a job array. Before the time limit it commits its work and puts itself back in the queue.
#
#   sbatch [OPTIONS] slurm/run.sbatch [NAME=VALUE...] run CONFIG --out DIR
#
# These come from the environment, or from the arguments, which sbatch's --export cannot drop:
# PCCTP                the program (default: pcctp, on the PATH)
# PCCTP_LAUNCHER       what starts the ranks (default: srun --mpi=pmix --kill-on-bad-exit)
# PCCTP_PARTS          in an array numbered from 1, how many parts there are
# PCCTP_MOST_REQUEUES  default: 50
#
#SBATCH --job-name=pcctp
#SBATCH --requeue
#SBATCH --signal=B:USR1@120
#SBATCH --open-mode=append
set -u

while [[ ${1:-} == PCCTP*=* ]]; do
    export "${1?}"
    shift
done
# Otherwise srun repeats sbatch's --export, and drops what this job's login scripts have set up. And
# a site's WaitTime would end the step soon after its first rank.
export SLURM_EXPORT_ENV=ALL SLURM_WAIT=0

readonly resumable=75
warned=false terminated=false child=

pass_on() {
    [[ -z $child ]] || kill -USR1 "$child" 2>/dev/null
}
trap 'warned=true; pass_on' USR1
trap 'terminated=true; pass_on' TERM

if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then
    launcher=()
    job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
    set -- "$@" --part "$SLURM_ARRAY_TASK_ID/${PCCTP_PARTS:-$SLURM_ARRAY_TASK_COUNT}"
else
    read -ra launcher <<<"${PCCTP_LAUNCHER:-srun --mpi=pmix --kill-on-bad-exit}"
    job=$SLURM_JOB_ID
fi

# In the background, because a shell runs no trap during a foreground command.
"${launcher[@]}" "${PCCTP:-pcctp}" "$@" &
child=$!
! $warned || pass_on

# A trap cuts `wait` short; asked again, it gives the status of a child that has gone.
while kill -0 "$child" 2>/dev/null; do
    wait "$child"
done
wait "$child"
status=$?

# A warning that comes before pcctp has started kills it outright.
if ((status != resumable)) && ! { $warned && ((status > 128)); }; then
    exit "$status"
fi
# A job that is being cancelled or pre-empted is SLURM's to deal with.
if $terminated || [[ $(squeue --noheader --jobs="$job" --format=%T) != RUNNING ]]; then
    exit "$resumable"
fi
if ((${SLURM_RESTART_COUNT:-0} >= ${PCCTP_MOST_REQUEUES:-50})); then
    echo "pcctp: not requeued again after ${SLURM_RESTART_COUNT:-0} restarts; submit it again" >&2
elif scontrol requeue "$job"; then
    echo "pcctp: job $job is back in the queue" >&2
else
    echo "pcctp: job $job could not be requeued; submit it again to resume" >&2
fi
exit "$resumable"
