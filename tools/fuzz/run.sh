#!/bin/sh
# Usage: run.sh FOLDER compiler|midi SECONDS JOBS [LIBFUZZER_FLAG...]
# Runs the fuzzer FOLDER/tools/fuzz/NAME from the project's root. Its corpus grows from run to run in
# FOLDER/NAME/corpus, and what it finds is left in FOLDER/NAME/finds.
set -eu
fuzzer=$(realpath "$1/tools/fuzz/$2")
work=$(realpath "$1")/$2
name=$2 seconds=$3 jobs=$4
shift 4
mkdir -p "$work/corpus" "$work/seeds" "$work/finds" "$work/empty"

seed_compiler() {
    find bench examples tests -name '*.dsp' | while read -r file; do
        cp "$file" "$work/seeds/$(echo "$file" | tr / -)"
    done
    PYTHONPATH=tools python3 -m random_programs.campaign jit 200 --show |
        awk -v RS= -v folder="$work/seeds" '{ file = folder "/random-" NR; print >file; close(file) }'
    # The keywords and primitives, from the compiler's own tables.
    grep -oh '"[^" \\]\{1,20\}"' compiler/syntax/lexer.re compiler/syntax/primitive.c |
        sort -u >"$work/words"
    printf '"%s"\n' ondemand upsampling downsampling >>"$work/words"
}

# Two tracks: a tempo change; a note with running status, a controller and a system message.
seed_midi() {
    printf '%b' 'MThd\0\0\0\06\0\01\0\02\0\0140' \
        'MTrk\0\0\0\013\0\0377\0121\03\07\0241\040\0\0377\057\0' \
        'MTrk\0\0\0\024\0\0220\074\0100\0140\074\0\0\0260\0100\0177\0\0360\02\01\0367\0\0377\057\0' \
        >"$work/seeds/notes.mid"
    printf '"%s"\n' MThd MTrk RIFF RMID >"$work/words"
}

if [ "$name" = midi ]; then seed_midi; else seed_compiler; fi
cd "$work/empty"
# The compiler's limits allow 1 GB and 2 s; the sanitizers multiply both.
exec "$fuzzer" -fork="$jobs" -max_total_time="$seconds" -max_len=4096 -mutate_depth=3 -dict="$work/words" \
    -timeout=60 -rss_limit_mb=4096 -ignore_timeouts=0 -ignore_ooms=0 \
    -entropic_scale_per_exec_time=1 -artifact_prefix="$work/finds/" "$@" "$work/corpus" "$work/seeds"
