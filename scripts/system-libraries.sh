#!/bin/sh
# Installs the system packages that weilcore builds against, and any others named, if missing.
# With --print, prints the command that installs them all instead.
set -eu

only_print=false
if [ "${1:-}" = --print ]; then only_print=true; shift; fi

if [ "$(uname)" = Darwin ]; then
    packages="flint primesieve $(echo "$*" | sed 's/pari-gp/pari/')"
    install="brew install"
    refresh=true
    lean=""
    installed() { brew list --versions "$1" >/dev/null 2>&1; }
elif command -v apt-get >/dev/null; then
    sudo=$([ "$(id -u)" = 0 ] || echo "sudo ")
    # From FLINT 3 on, Arb is part of libflint-dev.
    candidate() { LC_ALL=C apt-cache policy libflint-dev | sed -n 's/ *Candidate: //p'; }
    if ! $only_print && [ -z "$(candidate)" ]; then ${sudo}apt-get update; fi
    case $(candidate) in [3-9]*) arb="" ;; *) arb="libflint-arb-dev " ;; esac
    packages="${arb}libflint-dev libprimesieve-dev $*"
    command -v g++ >/dev/null || packages="$packages g++"
    python3 -c 'import ensurepip' 2>/dev/null || packages="$packages python3-venv"
    python3 -c 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' \
        2>/dev/null || packages="$packages python3-dev"
    install="${sudo}apt-get install -y"
    refresh="${sudo}apt-get update"
    lean=--no-install-recommends # or PARI's manual brings in TeX
    installed() { dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'; }
else
    echo "(your package manager) install the development packages of flint and primesieve"
    exit 0
fi

if $only_print; then
    echo $install $packages
    exit 0
fi

missing=""
for package in $packages; do installed "$package" || missing="$missing $package"; done
if [ -n "$missing" ]; then
    export DEBIAN_FRONTEND=noninteractive
    $refresh
    $install $lean $missing
fi
