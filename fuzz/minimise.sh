#!/bin/bash
# Stores a few short inputs that reach the branches of a target's corpus as its seeds: fuzz/minimise.sh TARGET...
set -euo pipefail
cd "$(dirname "$0")"
source ./options.sh
for target in "$@"; do
    kept=$(mktemp -d)
    cargo fuzz run "${options[@]}" "$target" "$kept" "corpus/$target" -- -set_cover_merge=1 -use_counters=0 -max_len=160
    tar -czf "seeds/$target.tar.gz" --sort=name --mtime=@0 --owner=0 --group=0 --numeric-owner -C "$kept" .
    rm -r "$kept"
done
