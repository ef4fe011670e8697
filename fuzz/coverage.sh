#!/bin/bash
# The lines of the engines that the corpora of `solvers` and `edits` reach. Needs rustup's llvm-tools, or in
# LLVM_TOOLS the folder of another llvm-cov, of version 19 or later.
set -euo pipefail
cd "$(dirname "$0")"
tools=${LLVM_TOOLS:-$(rustc --print target-libdir)/../bin}
host=$(rustc --print host-tuple)
out=target/coverage
RUSTFLAGS="--cfg fuzzing -C instrument-coverage" LLVM_PROFILE_FILE=/dev/null \
    cargo build --release --target "$host" --target-dir $out --bin solvers --bin edits
for target in solvers edits; do
    find "corpus/$target" -type f -print0 |
        LLVM_PROFILE_FILE="$out/$target-%p.profraw" xargs -0 "$out/$host/release/$target" 2>/dev/null
done
"$tools/llvm-profdata" merge $out/*.profraw -o $out/all.profdata
rm $out/*.profraw
for part in engines/simplex engines/akot engines/dual engines/max_flow starts common/presolve; do
    "$tools/llvm-cov" report "$out/$host/release/solvers" -object "$out/$host/release/edits" \
        -instr-profile $out/all.profdata -ignore-filename-regex model.rs -sources "$PWD/../crates/aggarwal/src/$part" |
        awk -v part=$part '/^TOTAL/ { print part, $8 " lines", $10 }'
done
