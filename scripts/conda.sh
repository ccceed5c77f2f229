#!/bin/sh
# conda.sh PREFIX PACKAGE... or conda.sh PREFIX --file FILE: makes an environment from conda-forge,
# unless PREFIX already holds it. With no arguments, prints the tool that it would use, or fails.
set -eu

tool=""
# A shell that was set up for these tools has them as functions, and their paths in variables.
for name in micromamba "${MAMBA_EXE:-}" mamba conda "${CONDA_EXE:-}"; do
    if [ -n "$name" ] && tool=$(command -v "$name"); then break; fi
done
if [ -z "$tool" ]; then
    echo "This needs micromamba, mamba or conda on the PATH. None of them needs root." >&2
    exit 1
fi
if [ $# = 0 ]; then echo "$tool"; exit; fi

case $1 in /*) prefix=$1 ;; *) prefix=$(pwd)/$1 ;; esac
shift
# Only some of the tools take YAML here, and all take a list. The file has one package a line.
if [ "$1" = --file ]; then set -- $(sed -n '/^dependencies:/,$s/^ *- \([^ ]*\).*/\1/p' "$2"); fi

if [ "$(cat "$prefix/requested" 2>/dev/null)" != "$*" ]; then
    if [ -d "$prefix/conda-meta" ]; then rm -rf "$prefix"; fi
    echo "Installing from conda-forge into $prefix: $*"
    "$tool" create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$@"
    echo "$*" >"$prefix/requested"
fi
