#!/bin/bash
# Fuzzes each target for some seconds: fuzz/run.sh SECONDS [TARGET...]
# FUZZ_FLAGS holds further flags for libFuzzer.
set -euo pipefail
cd "$(dirname "$0")"
seconds=${1:?usage: fuzz/run.sh SECONDS [TARGET...]}
shift
for target in ${@:-$(cargo fuzz list)}; do
    mkdir -p "corpus/$target"
    folders=("corpus/$target")
    [ ! -d "seeds/$target" ] || folders+=("seeds/$target")
    cargo fuzz run --sanitizer none "$target" "${folders[@]}" -- \
        -max_total_time="$seconds" -max_len=700 -len_control=0 -timeout=30 -verbosity=0 -print_funcs=0 -print_final_stats=1 \
        ${FUZZ_FLAGS:-}
done
