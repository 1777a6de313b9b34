#!/usr/bin/env bash
# Remakes the example sessions in sessions/ from the built-in networks.
#
#   scripts/make-sessions.sh [NETMEND]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
if [ $# -eq 0 ]; then
    cargo build --release --manifest-path "$root/Cargo.toml"
fi
netmend=$(realpath "${1:-$root/target/release/netmend}")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

run() {
    "$netmend" run "$@" >/dev/null 2>log || { cat log >&2; exit 1; }
}

cat >verdicts.csv <<'END'
source,target,verdict,note
23,34,confirmed,"An example: the one pair that only one of the two measurements saw."
1,32,deferred,An example of a pair put off until later.
1,34,rejected,An example: the leaders of the two factions.
END

mkdir -p "$root/sessions"
run example:football --seed 1 --sweeps 600 --out football
run example:karate-twice --errors heterogeneous --seed 1 --sweeps 600 --out karate-heterogeneous
run example:karate-twice --seed 1 --sweeps 200 --out karate-triage
run karate-triage/session.toml --beta 20 --verdicts verdicts.csv --sweeps 400 --out karate-triage
for name in football karate-heterogeneous karate-triage; do
    cp "$name/session.toml" "$root/sessions/$name.toml"
done
