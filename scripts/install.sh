#!/bin/sh
# Makes an editable install in .venv, with the development tools if the argument is `dev`.
# The compiler and the libraries are the system's if it has them or they can be installed.
# Otherwise, or if LIBRARIES=conda, they come from conda-forge into .conda, with a Python.
set -eu

export PYTHON="${PYTHON:-python3}"
if [ "${1:-}" = dev ]; then project='.[dev]' tools=pari-gp; else project=. tools=""; fi

recent() { $PYTHON -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; }

case ${LIBRARIES:=auto} in
auto)
    if [ -d .conda ]; then
        LIBRARIES=conda
    elif sh scripts/conda.sh >/dev/null 2>&1; then
        { recent && sh scripts/system-libraries.sh --unattended $tools; } || LIBRARIES=conda
    fi
    ;;
system | conda) ;;
*) echo "LIBRARIES must be auto, system or conda, not '$LIBRARIES'." >&2; exit 2 ;;
esac

if [ $LIBRARIES = conda ]; then
    sh scripts/conda.sh .conda --file environment.yml
    PYTHON=.conda/bin/python
    export CONDA_PREFIX="$PWD/.conda" PATH="$PWD/.conda/bin:$PATH"
    unset CC CXX
elif recent; then
    sh scripts/system-libraries.sh $tools
else
    echo "weilcore needs Python 3.11 or later, and $PYTHON is older or missing. Name another, as in" >&2
    echo "make PYTHON=python3.12, or put micromamba, mamba or conda on the PATH." >&2
    exit 1
fi

# An environment of the system's Python cannot load conda-forge's libraries, nor the reverse.
in_conda() { "$1" -c 'import sys; print(sys.base_prefix.endswith("/.conda"))' 2>/dev/null; }
if [ "$(in_conda .venv/bin/python)" != "$(in_conda $PYTHON)" ]; then $PYTHON -m venv --clear .venv; fi
if [ -x .conda/bin/gp ] && [ $LIBRARIES = conda ]; then ln -sf ../../.conda/bin/gp .venv/bin; fi
echo "Compiling weilcore, which takes a few minutes."
.venv/bin/python -m pip install --quiet --editable "$project"
