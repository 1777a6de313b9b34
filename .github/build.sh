#!/usr/bin/env bash
# Puts the program and the wheel for this system in dist/. TARGET names the archive, and arguments go to maturin.
set -euo pipefail
cd "$(dirname "$0")/.."

work="$(mktemp -d)"
export CARGO_TARGET_DIR="$work/target"
mkdir -p dist

cargo build --release --locked
"$CARGO_TARGET_DIR/release/netmend" run example:karate --sweeps 200 --out "$work/results"
tar czf "dist/netmend-$TARGET.tar.gz" README.md LICENSE-* -C "$CARGO_TARGET_DIR/release" netmend

python3 -m venv "$work/tools"
"$work/tools/bin/pip" install --quiet --constraint .ci/requirements.txt maturin
"$work/tools/bin/maturin" build --release --locked --manifest-path python/Cargo.toml --out dist "$@"
