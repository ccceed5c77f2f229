"""What `make bench` compares. Each function prepares its input, and returns the call to time.

Both trees run this one file, so it uses public names only, and a name that the base may lack only
inside a function. A call should take about a tenth of a second or less, to leave many pairs.
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import weilcore

WORKLOADS = {}


def workload(prepare=None, *, cores=1):
    if prepare is None:
        return partial(workload, cores=cores)
    WORKLOADS[prepare.__name__] = prepare, cores
    return prepare


@workload
def spectrum_small():
    return partial(weilcore.spectrum, 5, 5, threads=1)


@workload
def spectrum_of_the_paper():
    return partial(weilcore.spectrum, 13, 13, threads=1)


@workload(cores=2)
def spectrum_on_two_threads():
    return partial(weilcore.spectrum, 100, cutoff=13, threads=2)


@workload
def prime_sums_direct():
    return partial(weilcore.prime_sums, 13, 10, prec=512, method="direct", threads=1)


@workload
def prime_sums_by_moments():
    return partial(weilcore.prime_sums, 4, 17, prec=128, method="moments", threads=1)


@workload
def archimedean_terms():
    """The cutoff leaves almost no primes."""
    return partial(weilcore.weil_matrix, 100, cutoff=13, prec=1024, threads=1)


@workload
def structured_inertia():
    return partial(weilcore.weil_matrix(150, cutoff=13, prec=768, threads=1).inertia, threads=1)


@workload
def structured_spectrum():
    return partial(weilcore.weil_matrix(60, cutoff=13, prec=512, threads=1).spectrum, threads=1)


@workload
def dense_spectrum():
    matrix = weilcore.weil_matrix(13, 13, prec=384, threads=1)
    return partial(matrix.spectrum, count=None, method="pencil", threads=1)


@workload
def verify():
    return partial(weilcore.verify, 3, 3, threads=1)


@workload
def sweep():
    def call():
        results = weilcore.sweep([{"N": n, "L": n} for n in range(2, 8)], threads=1)
        assert all(isinstance(each, weilcore.Spectrum) for each in results), results

    return call


@workload
def explicit_formula():
    named = weilcore.families.named
    f = named("K_a", a=2) + named("raised_cosine_mode", n=2, L=5)
    return partial(weilcore.explicit_formula, f, threads=1)


@workload
def zero_side_matrix():
    return partial(weilcore.zero_side_matrix, [f"{n + 14}.1" for n in range(200)], 13, N=50)


@workload
def calibrate():
    ordinates = [f"{3 * n + 14}.1" for n in range(15)]
    return partial(weilcore.zeroside.calibrate, ordinates, "3.3", threads=1)


@workload
def read_ordinates():
    folder = tempfile.TemporaryDirectory()
    Path(folder.name, "zeros").write_text("".join(f"{n + 14}.134725142\n" for n in range(2000)))
    return lambda: weilcore.zeroside.read_ordinates(Path(folder.name, "zeros"))


@workload
def cold_start():
    line = [sys.executable, "-m", "weilcore", "spectrum", "-N", "2", "-L", "2", "--threads", "1"]
    return partial(subprocess.run, line, check=True, capture_output=True)
