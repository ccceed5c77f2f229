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
    for file in py.typed _kernel.pyi _base/limbs.pyi; do
        test -f "$environment"/lib/python*/site-packages/weilcore/$file
    done
    echo "Installed from $1: it runs."
}

"$python" -m build --outdir "$scratch/dist" >"$scratch/build.log" 2>&1 ||
    { cat "$scratch/build.log"; exit 1; }
cd "$scratch"
check wheel "$scratch"/dist/*.whl
check sdist "$scratch"/dist/*.tar.gz
check git "git+file://$checkout"
