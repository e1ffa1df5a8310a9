#!/usr/bin/env bash
# Ends a job array of run.sbatch: merges its shards and writes the report. If a part did not finish,
# it fails and says how many lakes are missing.
#
#   sbatch --dependency=afterany:ARRAY_JOB slurm/reduce.sbatch [PCCTP=PROGRAM] DIR
#
#SBATCH --job-name=pcctp-reduce
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
if [[ ${1:-} == PCCTP=* ]]; then
    PCCTP=${1#*=}
    shift
fi
exec "${PCCTP:-pcctp}" reduce "$@"
