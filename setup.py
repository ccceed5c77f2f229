"""Builds the C++ kernel and the Cython wrappers. The metadata is in pyproject.toml.

WEILCORE_CXXFLAGS adds flags for compiling and linking the kernel, such as -Werror.
"""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import dataclass
from pathlib import Path

from Cython.Build import cythonize
from pybind11.setup_helpers import ParallelCompile, Pybind11Extension, build_ext
from setuptools import Extension, setup

PROBE = """
#include "base/flint.hpp"
#include <primesieve.hpp>
static_assert(PRIMESIEVE_VERSION_MAJOR >= 11, "weilcore needs primesieve 11 or later");
int main() { arb_t x; arb_init(x); arb_const_pi(x, 64); return primesieve::count_primes(0, 1); }
"""


@dataclass
class Libraries:
    defines: list[str]
    names: list[str]


FLINT_3 = Libraries([], ["flint", "gmp", "primesieve"])
DEBIAN_ARB = Libraries(["WEILCORE_SEPARATE_ARB"], ["flint-arb", *FLINT_3.names])
UPSTREAM_ARB = Libraries(["WEILCORE_SEPARATE_ARB"], ["arb", *FLINT_3.names])


def prefixes() -> list[str]:
    """Where libraries may be that the compiler does not search by itself."""
    found = [os.environ["CONDA_PREFIX"]] if "CONDA_PREFIX" in os.environ else []
    if sys.platform == "darwin" and shutil.which("brew"):
        found.append(subprocess.check_output(["brew", "--prefix"], text=True).strip())
    return found


def probe(libraries: Libraries) -> str | None:
    """Why a small program does not compile against `libraries`, or None if it does."""
    compiler = shlex.split(os.environ.get("CXX") or sysconfig.get_config_var("CXX") or "c++")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.cpp")
        source.write_text(PROBE)
        command = [*compiler, "-std=c++17", "-Icsrc", str(source), "-o", f"{folder}/probe"]
        for variable in ("CPPFLAGS", "CXXFLAGS", "LDFLAGS"):
            command += shlex.split(os.environ.get(variable, ""))
        command += [f"-I{prefix}/include" for prefix in prefixes()]
        command += [f"-L{prefix}/lib" for prefix in prefixes()]
        command += [f"-D{name}" for name in libraries.defines]
        command += [f"-l{name}" for name in libraries.names]
        try:
            result = subprocess.run(command, capture_output=True, text=True)
        except OSError as error:
            return str(error)
    if result.returncode == 0:
        return None
    lines = result.stderr.splitlines() or ["the compiler failed"]
    return next((line for line in lines if "error" in line or "cannot find" in line), lines[0])


def installed_libraries() -> Libraries:
    complaints = []
    for libraries in (FLINT_3, DEBIAN_ARB, UPSTREAM_ARB):
        if (complaint := probe(libraries)) is None:
            return libraries
        complaints.append(complaint)
    line = subprocess.check_output(["sh", "scripts/system-libraries.sh", "--print"], text=True)
    raise SystemExit(
        "weilcore needs a C++17 compiler and the headers of FLINT (with Arb) and primesieve.\n"
        + "".join(f"  {complaint}\n" for complaint in dict.fromkeys(complaints))
        + f"Install them with:\n\n    {line}"
    )


class BuildAgainstFlint(build_ext):
    """Looks for the libraries only when compiling, so that an sdist can be made without them."""

    def build_extensions(self) -> None:
        libraries = installed_libraries()
        kernel = next(each for each in self.extensions if each.name == "weilcore._kernel")
        kernel.define_macros += [(name, None) for name in libraries.defines]
        kernel.libraries += libraries.names
        for prefix in prefixes():
            kernel.include_dirs.append(f"{prefix}/include")
            kernel.library_dirs.append(f"{prefix}/lib")
            kernel.runtime_library_dirs.append(f"{prefix}/lib")
        super().build_extensions()


def kernel_extension() -> Extension:
    extra = shlex.split(os.environ.get("WEILCORE_CXXFLAGS", ""))
    return Pybind11Extension(
        "weilcore._kernel",
        sorted(map(str, Path("csrc").rglob("*.cpp"))),
        depends=sorted(map(str, Path("csrc").rglob("*.hpp"))),
        include_dirs=["csrc"],
        cxx_std=17,
        # Without fused multiply-adds every machine derives the same plan from the cost model.
        extra_compile_args=["-O2", "-ffp-contract=off", "-pthread", "-Wall", "-Wextra", *extra],
        extra_link_args=["-pthread", *extra],
    )


wrappers = [
    Extension(f"weilcore._base.{name}", [f"src/weilcore/_base/{name}.pyx"])
    for name in ("limbs", "scope")
]
with ParallelCompile("WEILCORE_BUILD_JOBS"):
    setup(
        ext_modules=[kernel_extension(), *cythonize(wrappers, build_dir="build")],
        cmdclass={"build_ext": BuildAgainstFlint},
    )
