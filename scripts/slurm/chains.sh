#!/usr/bin/env bash
# One part of a Slurm job array. A part that was requeued or submitted again goes on from its save.
#
#   sbatch chains.sh SECONDS FILE [OPTION...]
#
#SBATCH --job-name=netmend
#SBATCH --array=1-8
#SBATCH --cpus-per-task=2
#SBATCH --time=02:00:00
#SBATCH --signal=B:TERM@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
part="part$SLURM_ARRAY_TASK_ID"
seconds=$1
shift

# With exec, Slurm's signals reach netmend, which then writes what it has.
if [ -e "$part/session.toml" ]; then
    exec netmend run "$part/session.toml" --seconds "$seconds" --out "$part"
fi
exec netmend run "$@" --seed "$SLURM_ARRAY_TASK_ID" --seconds "$seconds" --out "$part"
