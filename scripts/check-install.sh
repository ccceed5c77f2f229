#!/bin/sh
# Installs weilcore from an sdist, from a wheel and from a git URL, each into an empty environment
# outside the checkout, and runs the paper's example there. The argument is a Python with `build`.
set -eu

checkout=$(pwd)
python=$checkout/$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH

check() {
    environment=$scratch/$1
    "$python" -m venv "$environment"
    "$environment/bin/pip" install --quiet --disable-pip-version-check --no-compile "$2"
    "$environment/bin/weilcore" spectrum -N 13 -L 13 >"$environment/output"
    grep '^1 *14\.13472514173469379045725198' "$environment/output"
    for file in py.typed _native/_kernel.pyi _native/limbs.pyi; do
        test -f "$environment"/lib/python*/site-packages/weilcore/$file
    done
    echo "Installed from $1: it runs."
}

build() {
    "$python" -m build "$@" --outdir "$scratch/dist" >"$scratch/build.log" 2>&1 ||
        { cat "$scratch/build.log"; exit 1; }
}

build --sdist
cd "$scratch"
tar -xzf dist/*.tar.gz

# Each compiles the kernel, which leaves cores idle, so they run side by side.
(build --wheel weilcore-*/; check wheel dist/*.whl) &
checks=$!
check sdist dist/*.tar.gz &
checks="$checks $!"
check git "git+file://$checkout" &
status=0
for each in $checks $!; do wait "$each" || status=1; done
exit $status
