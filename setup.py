"""Builds the C++ kernel and the Cython wrappers. The metadata is in pyproject.toml.

WEILCORE_CXXFLAGS adds flags for compiling and linking the kernel, such as -Werror.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import pybind11
from Cython.Build import cythonize
from pybind11.setup_helpers import ParallelCompile, Pybind11Extension, build_ext
from setuptools import Extension, setup

# The wait needs a recent libstdc++, so that an older one fails here and not on import.
PROBE = """
#include "base/flint.hpp"
#include <condition_variable>
#include <primesieve.hpp>
static_assert(PRIMESIEVE_VERSION_MAJOR >= 11, "weilcore needs primesieve 11 or later");
void wait_for(std::condition_variable& c, std::unique_lock<std::mutex>& lock) { c.wait(lock); }
int main() { arb_t x; arb_init(x); arb_const_pi(x, 64); return primesieve::count_primes(0, 1); }
"""
HEADERS = ("flint/flint.h", "arb.h", "primesieve.hpp")
ABSENT = re.compile(r"No such file|cannot find -l|file not found|library .*not found")
CAUSE = re.compile(r"error|undefined|cannot find|not found", re.IGNORECASE)


@dataclass
class Libraries:
    defines: list[str]
    names: list[str]
    prefixes: tuple[str, ...] = ()


FLINT_3 = Libraries([], ["flint", "gmp", "primesieve"])
DEBIAN_ARB = Libraries(["WEILCORE_SEPARATE_ARB"], ["flint-arb", *FLINT_3.names])
UPSTREAM_ARB = Libraries(["WEILCORE_SEPARATE_ARB"], ["arb", *FLINT_3.names])


def prefix_choices() -> list[tuple[str, ...]]:
    """The sets of prefixes to try beside the compiler's own, best first.

    A conda environment brings its own libstdc++, which may be too old for the compiler. So it is
    used only if it has one of our libraries, and the system is tried without it too.
    """
    system: tuple[str, ...] = ()
    if sys.platform == "darwin" and shutil.which("brew"):
        system = (subprocess.check_output(["brew", "--prefix"], text=True).strip(),)
    conda = os.environ.get("CONDA_PREFIX")
    if conda and any(Path(conda, "include", header).exists() for header in HEADERS):
        return [(conda, *system), system]
    return [system]


def cause(output: str) -> str:
    """The first line that says why. The last one only says that the linker failed."""
    lines = output.strip().splitlines() or ["the compiler failed"]
    telling = (line for line in lines if CAUSE.search(line) and "warning:" not in line)
    return next((line for line in telling if not line.startswith("collect2")), lines[0])


def probe(libraries: Libraries) -> str | None:
    """Why a small program does not compile against `libraries`, or None if it does."""
    compiler = shlex.split(os.environ.get("CXX") or sysconfig.get_config_var("CXX") or "c++")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.cpp")
        source.write_text(PROBE)
        command = [*compiler, "-std=c++17", "-pthread", "-Icsrc", str(source)]
        command += ["-o", f"{folder}/probe"]
        for variable in ("CPPFLAGS", "CXXFLAGS", "LDFLAGS"):
            command += shlex.split(os.environ.get(variable, ""))
        command += [f"-I{prefix}/include" for prefix in libraries.prefixes]
        command += [f"-L{prefix}/lib" for prefix in libraries.prefixes]
        command += [f"-D{name}" for name in libraries.defines]
        command += [f"-l{name}" for name in libraries.names]
        english = {**os.environ, "LC_ALL": "C"}
        try:
            result = subprocess.run(command, capture_output=True, errors="replace", env=english)
        except OSError as error:
            return str(error)
    return cause(result.stderr) if result.returncode else None


def installed_libraries() -> Libraries:
    complaints = []
    for prefixes in prefix_choices():
        for layout in (FLINT_3, DEBIAN_ARB, UPSTREAM_ARB):
            libraries = replace(layout, prefixes=prefixes)
            if (complaint := probe(libraries)) is None:
                return libraries
            complaints.append(complaint)
    # At most one layout is installed, so the others always lack a file.
    if faults := [complaint for complaint in complaints if not ABSENT.search(complaint)]:
        complaints = faults
        advice = "Check the versions, and CXX, CPPFLAGS, CXXFLAGS, LDFLAGS and CONDA_PREFIX."
    else:
        line = subprocess.check_output(["sh", "scripts/system-libraries.sh", "--print"], text=True)
        advice = f"Install them with:\n\n    {line}\nWithout root, see docs/install.md."
    raise SystemExit(
        "weilcore needs a C++17 compiler and the headers of FLINT (with Arb) and primesieve.\n"
        + "".join(f"  {complaint}\n" for complaint in dict.fromkeys(complaints))
        + advice
    )


class BuildAgainstFlint(build_ext):
    """Looks for the libraries only when compiling, so that an sdist can be made without them."""

    def build_extensions(self) -> None:
        libraries = installed_libraries()
        kernel = next(each for each in self.extensions if each.name == "weilcore._native._kernel")
        kernel.define_macros += [(name, None) for name in libraries.defines]
        kernel.libraries += libraries.names
        # As system headers, those of other projects raise no warnings, and so pass -Werror.
        outside = [pybind11.get_include(), sysconfig.get_path("include")]
        outside += [f"{prefix}/include" for prefix in libraries.prefixes]
        kernel.extra_compile_args += [f"-isystem{folder}" for folder in outside]
        for prefix in libraries.prefixes:
            kernel.library_dirs.append(f"{prefix}/lib")
            kernel.runtime_library_dirs.append(f"{prefix}/lib")
        super().build_extensions()


def kernel_extension() -> Extension:
    extra = shlex.split(os.environ.get("WEILCORE_CXXFLAGS", ""))
    return Pybind11Extension(
        "weilcore._native._kernel",
        sorted(map(str, Path("csrc").rglob("*.cpp"))),
        depends=sorted(map(str, Path("csrc").rglob("*.hpp"))),
        include_dirs=["csrc"],
        cxx_std=17,
        # Without fused multiply-adds every machine derives the same plan from the cost model.
        extra_compile_args=["-O2", "-ffp-contract=off", "-pthread", "-Wall", "-Wextra", *extra],
        extra_link_args=["-pthread", *extra],
    )


if __name__ == "__main__":
    wrappers = [
        Extension(f"weilcore.{package}.{name}", [f"src/weilcore/{package}/{name}.pyx"])
        for package, name in (("_native", "limbs"), ("_base", "scope"))
    ]
    with ParallelCompile("WEILCORE_BUILD_JOBS"):
        setup(
            ext_modules=[kernel_extension(), *cythonize(wrappers, build_dir="build")],
            cmdclass={"build_ext": BuildAgainstFlint},
        )
