"""Runs a cell for each of several cutoffs, and finds the roots of each ground state."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._base import arguments, limits
from .._storage import atomic
from . import _records
from ._numbers import GUARD, bits, length_of, positive, rounded
from .operator import extract_zeros
from .runner import CellConfig, GalerkinCell

__all__ = ["CellConfig", "GalerkinCell", "extract_zeros", "run_sweep"]

_MAX_CUTOFFS = 10**6
_LONGEST_NAME = 32
# connes-cvs reports these times under two names.
_TIMING_ALIASES = {
    "cache_sec": "psi_cache_s",
    "matrix_sec": "matrix_assembly_s",
    "diag_sec": "diagonalize_s",
    "zeros_sec": "zeros_s",
    "total_sec": "total_with_zeros_s",
}


def _file(folder: Any, name: str, cfg: CellConfig, suffix: str) -> Path | None:
    if folder is None:
        return None
    keyword = length_of(cfg.c).keyword()
    c = str(keyword["cutoff"]).replace("/", "over")
    if len(c) > _LONGEST_NAME:
        c = _records.document_hash(keyword)[:_LONGEST_NAME]
    return atomic.as_path(folder, name) / f"c{c}_N{cfg.N}_T{cfg.T}_dps{cfg.dps}{suffix}"


def _row(cell: GalerkinCell, n_zeros: int, tol: Any, strict: bool) -> dict[str, Any]:
    cfg, artifact = cell.cfg, cell.run()
    start = time.perf_counter()
    zeros = extract_zeros(cell.eigvec_full, None, n_zeros, cfg.dps, cfg.c, tol, strict)
    timing = cell.timings | {"zeros_s": time.perf_counter() - start}
    timing["total_with_zeros_s"] = timing["total_s"] + timing["zeros_s"]
    return {
        "L": rounded(length_of(cfg.c).ball, bits(cfg.dps)),
        "N": cfg.N,
        "T": cfg.T,
        "dps": cfg.dps,
        "lambda_min": cell.lambda_even,
        "eigvec": cell.eigvec_full,
        "zeros": zeros,
        "gamma1_error": zeros[0]["error"],
        "wall_time": timing["total_with_zeros_s"],
        "timing": timing | {alias: timing[name] for alias, name in _TIMING_ALIASES.items()},
        "timing_scope": "the runner's three phases and the search for roots",
        "runner_artifact": artifact,
    }


def run_sweep(
    cutoffs: Sequence[Any],
    N: int = 100,
    T: int = 800,
    dps: int = 150,
    workers: int | None = None,
    flint_bits: int | None = None,
    n_zeros: int = 10,
    zero_tol: Any = None,
    strict_zeros: bool = False,
    checkpoint_dir: Any = None,
    artifact_dir: Any = None,
    overwrite_artifacts: bool = False,
) -> dict[Any, dict[str, Any]]:
    """For each cutoff, a dict with the ground state, its roots, the times and the artifact.

    An integer cutoff is keyed by its int, and any other as it was given.

    >>> rows = run_sweep([13], N=8, dps=40, n_zeros=1)  # doctest: +ELLIPSIS
    psi: 9 of 9 values in ... s
    >>> f"{float(rows[13]['lambda_min']):.5e}"
    '7.67439e-23'
    """
    given = arguments.sequence(cutoffs, "cutoffs", _MAX_CUTOFFS)
    configs = [CellConfig(c, N, T, dps, "run_sweep", flint_bits) for c in given]
    if not configs:
        raise ValueError("cutoffs must not be empty")
    if len(set(configs)) < len(configs):
        raise ValueError("cutoffs must not have duplicates")
    n_zeros = arguments.integer(n_zeros, "n_zeros", 1, limits.MAX_N)
    strict = arguments.flag(strict_zeros, "strict_zeros")
    overwrite = arguments.flag(overwrite_artifacts, "overwrite_artifacts")
    if zero_tol is not None:
        positive(zero_tol, "zero_tol", GUARD)
    rows = {}
    for c, cfg in zip(given, configs, strict=True):
        checkpoint = _file(checkpoint_dir, "checkpoint_dir", cfg, ".checkpoint.json")
        artifact = _file(artifact_dir, "artifact_dir", cfg, ".json")
        cell = GalerkinCell(cfg, workers, None, "minimum", checkpoint, artifact, overwrite)
        key = cfg.c if isinstance(cfg.c, int) else c
        rows[key] = {"cutoff": key} | _row(cell, n_zeros, zero_tol, strict)
    return rows
