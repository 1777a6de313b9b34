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

# The options, with the checksum of each that is a file, tell a part of this job from one of another.
# A session holds all but those that say how to run it, so these are given again.
job=""
again=()
previous=""
for word in "$@"; do
    if [ -f "$word" ]; then
        job+="$(cksum <"$word")"$'\n'
    elif [[ $word == --*=* && -f ${word#*=} ]]; then
        job+="${word%%=*}"$'\n'"$(cksum <"${word#*=}")"$'\n'
    else
        job+="$word"$'\n'
    fi
    if [[ $word =~ ^--(draws|sweeps|threads)(=|$) || $previous =~ ^--(draws|sweeps|threads)$ ]]; then
        again+=("$word")
    fi
    previous=$word
done
job=${job%$'\n'}

# With exec, Slurm's signals reach netmend, which then writes what it has.
if [ -e "$part/session.toml" ]; then
    if [ "$job" != "$(cat "$part/job.txt" 2>/dev/null)" ]; then
        echo "$part holds a run on another file or with other options; move it away, or submit from another folder" >&2
        exit 1
    fi
    exec netmend run "$part/session.toml" ${again[@]+"${again[@]}"} --seconds "$seconds" --out "$part"
fi
mkdir -p "$part"
printf '%s\n' "$job" >"$part/job.txt"
exec netmend run "$@" --seed "$SLURM_ARRAY_TASK_ID" --seconds "$seconds" --out "$part"
