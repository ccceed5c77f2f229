#!/bin/sh
# Installs the system packages that weilcore builds against, and any others named, if missing.
# --print only prints the command for them all, and --unattended never asks for a password.
set -eu

mode=ask
case ${1:-} in --print | --unattended) mode=${1#--}; shift ;; esac
python=${PYTHON:-python3}

has_headers() {
    $python -c 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' \
        2>/dev/null
}
has_venv() { $python -c 'import ensurepip' 2>/dev/null; }

# Whether a build can start, with libraries from any source.
usable() {
    has_headers && has_venv && ${CXX:-c++} ${CPPFLAGS:-} -std=c++17 -E -x c++ - >/dev/null 2>&1 <<END
#include <primesieve.h>
#if PRIMESIEVE_VERSION_MAJOR < 11 || !(__has_include(<flint/arb.h>) || __has_include(<arb.h>))
#error
#endif
END
}

if [ "$(uname)" = Darwin ]; then
    packages="flint primesieve $(echo "$*" | sed 's/pari-gp/pari/')"
    install="brew install"
    refresh=true
    lean=""
    installed() { brew list --versions "$1" >/dev/null 2>&1; }
    permitted() { command -v brew >/dev/null; }
    if permitted; then CPPFLAGS="${CPPFLAGS:-} -I$(brew --prefix)/include"; fi
elif command -v apt-get >/dev/null; then
    sudo=$([ "$(id -u)" = 0 ] || echo "sudo ")
    permitted() {
        [ -z "$sudo" ] || sudo -n true 2>/dev/null ||
            { [ $mode = ask ] && [ -t 0 ] && command -v sudo >/dev/null && sudo -v; }
    }
    # From FLINT 3 on, Arb is part of libflint-dev.
    candidate() { LC_ALL=C apt-cache policy libflint-dev | sed -n 's/ *Candidate: //p'; }
    if [ $mode != print ] && [ -z "$(candidate)" ] && permitted; then ${sudo}apt-get update; fi
    case $(candidate) in [3-9]*) arb="" ;; *) arb="libflint-arb-dev " ;; esac
    packages="${arb}libflint-dev libprimesieve-dev $*"
    command -v g++ >/dev/null || packages="$packages g++"
    has_venv || packages="$packages python3-venv"
    has_headers || packages="$packages python3-dev"
    install="${sudo}apt-get install -y"
    refresh="${sudo}apt-get update"
    lean=--no-install-recommends # or PARI's manual brings in TeX
    installed() { dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'; }
else
    packages="g++ flint primesieve python3"
    install="(your package manager) install the development packages of"
    installed() { false; }
    permitted() { false; }
fi

if [ $mode = print ]; then
    echo $install $packages
    exit 0
fi

missing=""
for package in $packages; do installed "$package" || missing="$missing $package"; done
if [ -n "$missing" ] && permitted; then
    export DEBIAN_FRONTEND=noninteractive
    $refresh
    $install $lean $missing
    missing=""
fi

if usable; then exit 0; fi
if [ $mode = ask ]; then
    echo "weilcore needs a C++17 compiler, FLINT with Arb, and primesieve 11 or later."
    echo "Without root: put micromamba, mamba or conda on the PATH, and run make again."
    if [ -n "$missing" ]; then echo "With root: $install$missing"; fi
fi >&2
exit 1
