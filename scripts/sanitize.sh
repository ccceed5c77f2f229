#!/bin/sh
# Builds a second kernel with AddressSanitizer and UBSan, and runs the kernel's tests on it.
# It needs Linux and GCC. The argument is a Python with the development packages.
set -eu

python=$1
folder=$(pwd)/build/sanitize
WEILCORE_CXXFLAGS="${WEILCORE_CXXFLAGS:-} -O1 -g1 -fno-omit-frame-pointer -fno-wrapv \
-D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined -fno-sanitize-recover=all" \
    "$python" setup.py --quiet build --build-base "$folder" --build-lib "$folder/lib"

# Python is not instrumented, so the runtimes go in first. It also keeps memory until it exits,
# which would count as leaks.
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)"
export LD_PRELOAD ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc PYTHONPATH="$folder/lib"
"$python" -c "import weilcore._native._kernel as kernel; assert kernel.__file__.startswith('$folder')"

# The sanitizer's allocator pads and holds back every block, so a peak here says nothing of the estimate.
"$python" -m pytest -n auto --capture=sys -k "not memory_estimate_is_near_the_peak" \
    tests/native tests/arithmetic tests/spectra tests/solvers
