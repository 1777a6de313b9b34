#!/usr/bin/env bash
# Puts chains.sh through a job array in which one part is requeued, one is killed and one never runs,
# and merges what is left. It needs netmend on the PATH, and works in the present folder.
#
#   scripts/slurm/one-node.sh scripts/slurm/trial.sh [FILE]
set -euo pipefail
chains="$(dirname "$0")/chains.sh"

await() {
    for _ in {1..600}; do
        "$@" && return
        sleep 1
    done
    echo "gave up waiting for: $*" >&2
    return 1
}

is_in_state() {
    [ "$(squeue --noheader --states=all --jobs="$1" --format=%T)" = "$2" ]
}

sweeps() {
    python3 -c 'import json, sys; print(sum(c["sweeps"] for c in json.load(sys.stdin)["chains"]))' <"$1/summary.json"
}

job=$(sbatch --parsable --array=1-4 --cpus-per-task=1 "$chains" 60 "${1:-example:netscience}")
merge=$(sbatch --parsable --dependency="afterany:$job" --wrap 'netmend merge part1 part2 part3 part4 --out pooled')
scancel "${job}_4"

# As when memory runs out. scancel would send SIGTERM first.
await test -e part2/session.toml
task=$(squeue --noheader --jobs="${job}_2" --format=%A)
scontrol listpids "$task" | awk 'NR > 1 { print $1 }' | xargs kill -KILL

await test -e part1/session.toml
scontrol requeuehold "${job}_1"
await test -e part1/summary.json
await is_in_state "${job}_1" PENDING
before=$(sweeps part1)
scontrol release "${job}_1"
scontrol update JobId="${job}_1" StartTime=now

await is_in_state "$merge" COMPLETED
cat "slurm-$merge.out"

set -x
grep -q "up to 1 thread$" "slurm-${job}_3.out"
grep -q "Stopping to keep" "slurm-${job}_1.out"
test "$(sweeps part1)" -gt "$before"
test ! -e part2/summary.json
grep -q "left out of the merge: part4" pooled/summary.json
python3 -c 'import json, sys; sys.exit({c["seed"] for c in json.load(sys.stdin)["chains"]} != {1, 2, 3})' <pooled/summary.json
