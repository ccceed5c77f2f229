#!/bin/sh
# Builds into dist/ an sdist, and from it a wheel that holds its own libraries.
# The argument is the version of Python. The compiler and the libraries come from conda-forge.
set -eu

version=$1
case $version in
3.1[1-9] | 3.[2-9][0-9]) ;;
*) echo "The version of Python must be 3.11 or later, as in 3.13, not '$version'." >&2; exit 2 ;;
esac

scripts=$(pwd)/scripts/wheel
prefix=$(pwd)/build/wheel/python-$version
work=$(pwd)/build/wheel/work-$version
unset PYTHONPATH CFLAGS CXXFLAGS CPPFLAGS LDFLAGS

if [ "$(uname)" = Darwin ]; then
    tools=""
    repair=delocate
    export CC=clang CXX=clang++ MACOSX_DEPLOYMENT_TARGET=11.0
else
    case $(uname -m) in x86_64) platform=linux-64 ;; *) platform=linux-$(uname -m) ;; esac
    tools="gxx=14 sysroot_$platform=2.28 patchelf"
    repair=auditwheel
    # Python's own link commands would write the prefix into every module.
    export CC=gcc CXX=g++ LDSHARED="gcc -shared" LDCXXSHARED="g++ -shared"
    export WEILCORE_CXXFLAGS="${WEILCORE_CXXFLAGS:-} -static-libstdc++ \
'-Wl,--version-script=$scripts/exports.map'"
fi

sh scripts/conda.sh "$prefix" "python=$version" pip 'libflint>=3.5' 'primesieve>=12' $tools
export CONDA_PREFIX="$prefix" PATH="$prefix/bin:$PATH" PYTHONNOUSERSITE=1 PIP_ROOT_USER_ACTION=ignore
if command -v ccache >/dev/null; then CC="ccache $CC" CXX="ccache $CXX"; fi
python -m pip install --quiet build cython pybind11 setuptools wheel $repair

quietly() { "$@" >"$work/log" 2>&1 || { cat "$work/log"; exit 1; }; }

rm -rf "$work"
mkdir -p "$work" dist
quietly python -m build --no-isolation --sdist --outdir "$work"
tar -xzf "$work"/*.tar.gz -C "$work"
echo "Compiling for Python $version."
quietly python -m build --no-isolation --wheel --outdir "$work/plain" "$work"/weilcore-*/
python "$scripts/bundle.py" "$work"/plain/*.whl "$work/bundled"

python -m venv "$work/venv"
"$work/venv/bin/pip" install --quiet --no-compile --only-binary :all: "$work"/bundled/*.whl
"$work/venv/bin/python" "$scripts/check.py"
cp "$work"/*.tar.gz "$work"/bundled/*.whl dist
echo "Built dist/$(basename "$work"/bundled/*.whl)"
