"""Checks an installed wheel: that it uses its own libraries, and works beside python-flint's."""

import subprocess
import sys

# Importing weilcore imports python-flint first, so the other order needs the loader itself.
KERNEL_FIRST = """
import ctypes, importlib.util, pathlib
package = pathlib.Path(importlib.util.find_spec("weilcore").origin).parent
ctypes.CDLL(str(next(package.glob("_native/_kernel*.so"))))
"""
ORDERS = {
    "python-flint first": "import flint; flint.arb.pi()",
    "weilcore first": "import weilcore",
    "the kernel's libraries first": KERNEL_FIRST,
}
WORK = """
import re, sys
import flint, weilcore

mu = weilcore.spectrum(13, 13).mu[0]
with flint.ctx.workprec(200):
    assert abs(mu - flint.acb.zeta_zero(1).imag) < 1e-24, mu.str(30)
if sys.platform == "linux":
    with open("/proc/self/maps") as maps:
        loaded = set(re.findall(r"/.*/lib(?:flint|gmp|mpfr|primesieve).*", maps.read()))
    ours = {path for path in loaded if "/weilcore.libs/" in path}
    assert len(ours) == 4 and all("/python_flint.libs/" in p for p in loaded - ours), loaded
"""

if __name__ == "__main__":
    for order, imports in ORDERS.items():
        if subprocess.run([sys.executable, "-I", "-c", imports + WORK]).returncode:
            raise SystemExit(f"The wheel fails with {order}.")
        print(f"With {order}, the wheel runs.")
