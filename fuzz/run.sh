#!/bin/bash
# Fuzzes each target for some seconds, or with 0 until it has run the inputs that FUZZ_FLAGS="-runs=N" asks for:
# fuzz/run.sh SECONDS [TARGET...]
# FUZZ_FLAGS holds further flags for libFuzzer.
set -euo pipefail
cd "$(dirname "$0")"
seconds=${1:?usage: fuzz/run.sh SECONDS [TARGET...]}
shift
source ./options.sh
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
    flags=(-max_len=700)
    if [ -d "seeds/$target" ]; then
        folders+=("seeds/$target")
    elif [ -f "seeds/$target.tar.gz" ]; then
        tar -xzf "seeds/$target.tar.gz" -C "corpus/$target"
        # To keep an input for how often it takes a branch would fill the corpus with large, slow problems.
        flags=(-max_len=400 -use_counters=0)
    else
        random_inputs "corpus/$target"
    fi
    # Weighing inputs by entropy would cost more than the solves.
    cargo fuzz run "${options[@]}" "$target" "${folders[@]}" -- "${flags[@]}" \
        -max_total_time="$seconds" -len_control=0 -entropic=0 -reload=0 -timeout=120 -verbosity=0 -print_funcs=0 \
        -print_final_stats=1 ${FUZZ_FLAGS:-}
done
