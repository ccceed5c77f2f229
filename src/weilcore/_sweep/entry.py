"""The public face of a sweep."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from .._spectra.request import Request
from .._spectra.result import Spectrum
from .cells import FailedCell, requests_of
from .pools import Pool, pool_of
from .run import outcomes_of


def sweep(
    cells: Iterable[Mapping[str, Any]],
    *,
    lfunction: Any = None,
    count: int | None = 3,
    digits: int = 30,
    shifted: bool = True,
    method: str = "auto",
    max_prec: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Any = None,
    threads: int | None = None,
) -> list[Spectrum | FailedCell]:
    """A `Spectrum` for each cell, in order, or a `FailedCell` where there is none.

    A cell is a dict such as {"N": 13, "L": 13} or {"N": 100, "cutoff": 13}. It may also hold its
    own lfunction, count, digits, shifted, method or max_prec, which mean what they do in
    `spectrum`. The cells of an L-function share one pass over the primes, except that a long window
    of ζ gets sublinear sums of its own. Cells of one L share their generators.

    Finished cells, prime sums and stages are kept in the folder `checkpoint`; the same call goes
    on from them. `executor` is a `concurrent.futures.Executor` or a Dask client; each of its tasks
    uses `threads` threads, by default one. With no executor, the work is done here on every core.
    A cell too large for the memory of the process or the workers that would solve it fails.

    >>> import weilcore
    >>> results = weilcore.sweep([{"N": N, "L": 5} for N in (3, 5)])
    >>> [result.lambda1.str(5, radius=False) for result in results]
    ['7.8175e-17', '2.6600e-24']
    """
    choices = {"count": count, "digits": digits, "shifted": shifted, "method": method}
    requests = requests_of(cells, choices | {"max_prec": max_prec, "lfunction": lfunction})
    return outcomes_of(requests, checkpoint, pool_of(executor, threads))


def checkpointed_spectrum(request: Request, checkpoint: Any, threads: int) -> Spectrum:
    """A sweep of one cell, whose failure is raised."""
    (outcome,) = outcomes_of([request], checkpoint, Pool(threads))
    if isinstance(outcome, FailedCell):
        raise outcome.error
    return outcome
