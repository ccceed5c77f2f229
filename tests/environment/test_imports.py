"""Importing the package, and its commonest call, load nothing heavy and change nothing."""

import subprocess
import sys

SCRIPT = """
import sys, flint, weilcore
print(weilcore.spectrum(3, 3).mu[0] > 0, flint.ctx.prec)
print(*{name.partition(".")[0] for name in sys.modules})
print(*sys.modules)
"""


def test_import_loads_no_scipy_matplotlib_or_dask():
    lines = subprocess.check_output([sys.executable, "-c", SCRIPT], text=True).splitlines()
    loaded = set(lines[1].split())
    assert lines[0] == "True 53" and "weilcore" in loaded
    assert not loaded & {"scipy", "matplotlib", "dask", "distributed", "numpy", "mpmath"}
    assert not {"weilcore.families", "weilcore.zeroside", "weilcore.cvs"} & set(lines[2].split())
