#!/bin/bash
# Fuzzes each target for some seconds: fuzz/run.sh SECONDS [TARGET...]
# FUZZ_FLAGS holds further flags for libFuzzer.
set -euo pipefail
cd "$(dirname "$0")"
seconds=${1:?usage: fuzz/run.sh SECONDS [TARGET...]}
shift
# The first bytes of an input set its size and its kinds of number, and mutations seldom hit them.
# So a target without seeds starts from random inputs.
random_inputs() {
    LC_ALL=C awk -v folder="$1" 'BEGIN {
        srand(1)
        for (i = 0; i < 3000; i++) {
            file = folder "/random-" i
            for (n = 20 + rand() * 200; n > 0; n--) printf "%c", rand() * 256 > file
            close(file)
        }
    }'
}

for target in ${@:-$(cargo fuzz list)}; do
    mkdir -p "corpus/$target"
    folders=("corpus/$target")
    if [ -d "seeds/$target" ]; then
        folders+=("seeds/$target")
    else
        random_inputs "corpus/$target"
    fi
    # Tracing comparisons and weighing inputs by entropy would each cost more than the solves. The readers
    # learn their words from the seeds.
    options=(--sanitizer none --codegen-units 16 --no-trace-compares)
    cargo fuzz run "${options[@]}" "$target" "${folders[@]}" -- \
        -max_total_time="$seconds" -max_len=700 -len_control=0 -entropic=0 -timeout=30 -verbosity=0 -print_funcs=0 -print_final_stats=1 \
        ${FUZZ_FLAGS:-}
done
