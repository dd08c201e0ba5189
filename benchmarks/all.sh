#!/usr/bin/env bash
# Every figure of docs/performance.md, two benchmarks at a time, each on one thread.
#     bash benchmarks/all.sh FOLDER RELEASE JAX_PYTHON
# FOLDER gets one file of output for each. The scripts explain the other two arguments.
set -euo pipefail
folder=$(realpath "$1") release=$(realpath "$2") jax_python=$(realpath -s "$3")
mkdir -p "$folder"
cd "$(dirname "$0")/.."
export OPENBLAS_NUM_THREADS=1 folder

xargs -P 2 -L 1 bash -c 'python "$@" >"$folder/$0.txt" 2>&1' <<END
hostile -m tests.fuzz.bombs
epochs benchmarks/workload_search.py epochs $jax_python
balls benchmarks/workload_checker.py $release
prover benchmarks/prover.py 256 512
events benchmarks/event_log.py
checker benchmarks/checker.py
counter benchmarks/counter.py 1e6
large benchmarks/workload_search.py large
right benchmarks/right_file.py
floor benchmarks/workload_search.py floor
bases benchmarks/workload_search.py bases
planner benchmarks/planner.py default --lengths 1440 1000000
END
