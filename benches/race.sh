#!/bin/bash
# Builds every side of the race, then runs it: `benches/race.sh --help`.
# `benches/race.sh max_flows` runs the race on maximum flows instead, which needs libboost-graph-dev too.
# Needs g++, Debian's liblemon-dev and, for --glpsol, glpk-utils.
# PYTHON names an interpreter that has race/requirements.txt; without it, one is set up in target/.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
out=$root/target/race
mkdir -p "$out"

cargo build --release --manifest-path "$root/Cargo.toml" --target-dir "$root/target" \
    -p aggarwal-cli -p aggarwal-benches --bin aggarwal --example small
script=main
peer=lemon
case "${1:-}" in
    max_flows) script=$1 peer=max_flow && shift ;;
esac
if [ "$root/benches/race/$peer.cpp" -nt "$out/$peer" ]; then
    g++ -O3 -march=native -DNDEBUG -std=c++17 -w "$root/benches/race/$peer.cpp" -o "$out/$peer" -llemon
fi
if [ -z "${PYTHON:-}" ]; then
    PYTHON=$out/venv/bin/python
    [ -x "$PYTHON" ] || python3 -m venv "$out/venv"
    "$PYTHON" -m pip install --quiet -r "$root/benches/race/requirements.txt"
fi
exec "$PYTHON" "$root/benches/race/$script.py" "$@"
