"""Runs one cell (c, N, T, dps) in the three phases of connes-cvs, and records it as JSON."""

import json
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from flint import arb

from .._base import arguments, limits
from .._base.precision import working_precision
from .._base.version import VERSION
from .._entry import spectrum
from .._interop.multiprecision import as_mpf, empty_matrix
from .._storage import atomic
from . import _checkpoint, _galerkin, _records
from ._numbers import binary, bits, length_of
from .operator import HAS_FLINT, prime_powers_up_to

__all__ = ["HAS_FLINT", "CellConfig", "GalerkinCell", "prime_powers_up_to", "run_cell"]

_Progress = Callable[[int, int, float], None]
# The artifact of this (c, N, T, dps) has a check of so many digits, of which so many must agree.
_CHECKED_CELL, _CHECKED_DIGITS, _AGREEING_DIGITS = (13, 100, 800, 150), 39, 22


@dataclass(frozen=True)
class CellConfig:
    """The arguments of `build_galerkin_matrix`, and a label. c is held as an int or a Fraction.

    >>> CellConfig(c="13.0", N=8, T=60, dps=40).c
    13
    """

    c: Any
    N: int
    T: int
    dps: int
    tag: str = ""
    flint_bits: int | None = None

    def __post_init__(self) -> None:
        _galerkin.working_bits(bits(self.dps), self.flint_bits)
        if not isinstance(self.tag, str):
            raise TypeError(f"tag must be text, not {arguments.shown(self.tag)}")
        plain = {
            "c": length_of(self.c).cutoff,
            "N": arguments.size(self.N),
            "T": arguments.integer(self.T, "T", 1, 2**63),
            "dps": int(self.dps),
            "flint_bits": None if self.flint_bits is None else int(self.flint_bits),
        }
        for name, value in plain.items():
            object.__setattr__(self, name, value)

    @property
    def flint_prec(self) -> int:
        """`flint_bits`, or connes-cvs's default of 3.5·dps."""
        return 7 * self.dps // 2 if self.flint_bits is None else self.flint_bits


def _as_json(cfg: CellConfig) -> dict[str, Any]:
    return asdict(cfg) | {"c": length_of(cfg.c).keyword()["cutoff"]}


def _print_progress(done: int, total: int, seconds: float) -> None:
    print(f"psi: {done} of {total} values in {seconds:.2f} s", flush=True)


def _optional_path(value: Any, name: str) -> Path | None:
    return None if value is None or value == "" else atomic.as_path(value, name).resolve()


class GalerkinCell:
    """One cell. After `run`, its results are `Q`, `lambda_even` and `eigvec_full`.

    `workers` counts threads. `progress_callback(done, total, seconds)` is called when ψ is known;
    None prints a line, and False is silent. `ground_state` is "minimum" or "smallest_positive".

    >>> cell = GalerkinCell(CellConfig(13, 8, 60, 40), progress_callback=False)
    >>> cell.run()["matrix_shape"], f"{float(cell.lambda_even):.5e}"
    ([17, 17], '7.67439e-23')
    """

    def __init__(
        self,
        cfg: CellConfig,
        workers: int | None = None,
        progress_callback: _Progress | bool | None = None,
        ground_state: str = "minimum",
        checkpoint_path: Any = None,
        artifact_path: Any = None,
        overwrite_artifact: bool = False,
    ) -> None:
        if not isinstance(cfg, CellConfig):
            raise TypeError(f"cfg must be a CellConfig, not {arguments.shown(cfg)}")
        report = _print_progress if progress_callback is None else progress_callback
        if report is not False and not callable(report):
            raise TypeError(
                f"progress_callback must be callable, None or False, not {arguments.shown(report)}"
            )
        asked = limits.cores() if workers is None else workers
        self.cfg = cfg
        self.workers = arguments.integer(asked, "workers", 1, limits.MAX_THREADS)
        self.effective_workers = min(self.workers, limits.cores())
        self.progress_callback = report if callable(report) else None
        selections = "minimum", "smallest_positive"
        self.ground_state = arguments.choice(ground_state, "ground_state", selections)
        self.checkpoint_path = _optional_path(checkpoint_path, "checkpoint_path")
        self.artifact_path = _optional_path(artifact_path, "artifact_path")
        if self.artifact_path and self.artifact_path == self.checkpoint_path:
            raise ValueError("checkpoint_path and artifact_path must be different")
        self.overwrite_artifact = arguments.flag(overwrite_artifact, "overwrite_artifact")
        self.compute_fingerprint = _records.fingerprint()
        self.timings: dict[str, float] = {}
        self.resumed_points = 0
        self.psi_vals: dict[int, Any] | None = None
        self.psi_deriv_vals: dict[int, Any] | None = None
        self.Q: Any = None
        self.lambda_even: Any = None
        self.eigvec_full: Any = None
        self.spurious_negatives: list[dict[str, Any]] = []

    def _working_bits(self) -> int:
        return _galerkin.working_bits(bits(self.cfg.dps), self.cfg.flint_bits)

    def _psi(self) -> tuple[list[arb], list[arb]]:
        cfg, path = self.cfg, self.checkpoint_path
        if path is not None and path.exists():
            saved = _checkpoint.FORMAT.read(path)
            if saved.config != _as_json(cfg):
                raise ValueError(f"the checkpoint {path} is of another cell: {saved.config}")
            self.resumed_points = len(saved.psi)
            return saved.psi, saved.derivative
        if path is not None:
            atomic.prepare(path.parent)
        length, threads = length_of(cfg.c), self.effective_workers
        values = _galerkin.psi_values(cfg.N, length, self._working_bits(), threads)
        if path is not None:
            _checkpoint.FORMAT.write(path, _checkpoint.Checkpoint(_as_json(cfg), *values))
        return values

    def run_phase_psi_cache(self) -> None:
        """Set `psi_vals` and `psi_deriv_vals` on −N..N, from the checkpoint if there is one.

        They keep guard bits beyond `dps`, since Q is made of their differences.

        >>> from weilcore.cvs.runner import CellConfig, GalerkinCell
        >>> cell = GalerkinCell(CellConfig(13, 2, 60, 20), progress_callback=False)
        >>> cell.run_phase_psi_cache()
        >>> sorted(cell.psi_vals)
        [-2, -1, 0, 1, 2]
        """
        start, N = time.perf_counter(), self.cfg.N
        psi, derivative = self._psi()
        modes = range(-N, N + 1)
        self.psi_vals = {n: as_mpf(psi[n] if n >= 0 else psi[-n].neg(exact=True)) for n in modes}
        self.psi_deriv_vals = {n: as_mpf(derivative[abs(n)]) for n in modes}
        self.timings["psi_cache_s"] = seconds = time.perf_counter() - start
        if self.progress_callback is not None:
            self.progress_callback(N + 1, N + 1, seconds)

    def run_phase_matrix_assembly(self) -> Any:
        """Set and return `Q`, which equals the matrix of `build_galerkin_matrix`.

        >>> from weilcore.cvs.runner import CellConfig, GalerkinCell
        >>> cell = GalerkinCell(CellConfig(13, 2, 60, 20), progress_callback=False)
        >>> cell.run_phase_psi_cache()
        >>> cell.run_phase_matrix_assembly().rows
        5
        """
        if self.psi_vals is None or self.psi_deriv_vals is None:
            raise RuntimeError("call run_phase_psi_cache before run_phase_matrix_assembly")
        start, N = time.perf_counter(), self.cfg.N
        prec, working = bits(self.cfg.dps), self._working_bits()
        Q = empty_matrix(2 * N + 1, 2 * N + 1, prec)
        psi, derivative = (
            [binary(values[n], "psi", working) for n in range(N + 1)]
            for values in (self.psi_vals, self.psi_deriv_vals)
        )
        _galerkin.fill(Q, psi, derivative, prec, working)
        self.Q, self.timings["matrix_assembly_s"] = Q, time.perf_counter() - start
        return Q

    def run_phase_diagonalize(self, Q: Any) -> None:
        """Set `lambda_even`, `eigvec_full` and `spurious_negatives` from the even block of Q.

        >>> from weilcore.cvs.runner import CellConfig, GalerkinCell
        >>> cell = GalerkinCell(CellConfig(13, 2, 60, 20), progress_callback=False)
        >>> cell.run_phase_psi_cache()
        >>> cell.run_phase_diagonalize(cell.run_phase_matrix_assembly())
        >>> f"{float(cell.lambda_even):.3e}"
        '2.974e-09'
        """
        from mpmath import nstr

        start = time.perf_counter()
        state = _galerkin.approx_even_state(Q, self.effective_workers, self.ground_state)
        self.lambda_even, self.eigvec_full = state.value, state.vector
        self.spurious_negatives = [
            {"index": j, "value": nstr(as_mpf(x), 20)} for j, x in enumerate(state.negatives)
        ]
        self.timings["diagonalize_s"] = time.perf_counter() - start

    def _check_against_certified(self) -> dict[str, Any]:
        from mpmath import nstr

        cfg, prec = self.cfg, bits(self.cfg.dps)
        certified = spectrum(cfg.N, cutoff=cfg.c, digits=_CHECKED_DIGITS + 1).lambda1
        with working_precision(prec):
            reference = length_of(cfg.c).ball() * certified
            error = abs(binary(self.lambda_even, "lambda_even", prec) / reference - 1)
            matching = sum(error * 10**k < 1 for k in range(1, _CHECKED_DIGITS + 1))
        if matching < _AGREEING_DIGITS:
            raise RuntimeError(f"lambda_even has only {matching} digits of the certified L·λ1")
        return {
            "reference": nstr(as_mpf(reference), _CHECKED_DIGITS),
            "computed": nstr(self.lambda_even, _CHECKED_DIGITS),
            "matching_digits": matching,
            "threshold": _AGREEING_DIGITS,
            "passed": True,
        }

    def _artifact(self) -> dict[str, Any]:
        from mpmath import nstr

        cfg = self.cfg
        artifact = {
            "schema": "connes-cvs.cell-result.v2",
            "engine": f"weilcore.cvs.runner v{VERSION}",
            "config": _as_json(cfg) | {"flint_prec": cfg.flint_prec},
            "ground_state_selection": self.ground_state,
            "lambda_even": nstr(self.lambda_even, cfg.dps),
            "lambda_even_raw_mpf": _records.raw_mpf(self.lambda_even),
            "negative_eigenvalues": list(self.spurious_negatives),
            "validation_scope": "An uncertified eigenvalue of one finite matrix, whose archimedean "
            "integral is not cut at T. weilcore.spectrum certifies it.",
            "workers": self.workers,
            "effective_workers": self.effective_workers,
            "resumed_points": self.resumed_points,
            "timings_seconds": dict(self.timings),
            "timing_scope": "the three phases, without making or writing this record",
            "compute_fingerprint": self.compute_fingerprint,
            "environment": _records.environment(),
        }
        for name, matrix in ("matrix", self.Q), ("eigenvector", self.eigvec_full):
            artifact[f"{name}_shape"] = [matrix.rows, matrix.cols]
            artifact[f"{name}_sha256"] = _records.matrix_hash(matrix)
        if (cfg.c, cfg.N, cfg.T, cfg.dps) == _CHECKED_CELL:
            artifact["c13_regression"] = self._check_against_certified()
        return artifact | {"artifact_payload_sha256": _records.document_hash(artifact)}

    def _refuse_to_overwrite(self) -> None:
        if self.artifact_path and self.artifact_path.exists() and not self.overwrite_artifact:
            raise FileExistsError(
                f"{self.artifact_path} already exists: overwrite_artifact=True replaces it "
                "(overwrite_artifacts=True in run_sweep)"
            )

    def run(self) -> dict[str, Any]:
        """Run the three phases, and return the artifact: the cell's record, fit for JSON.

        >>> from weilcore.cvs.runner import CellConfig, GalerkinCell
        >>> cell = GalerkinCell(CellConfig(13, 2, 60, 20), progress_callback=False)
        >>> cell.run()["matrix_shape"]
        [5, 5]
        """
        self._refuse_to_overwrite()
        size = 2 * self.cfg.N + 1
        empty_matrix(size, size, bits(self.cfg.dps))  # refuses a matrix too large, before any work
        if self.artifact_path:
            atomic.prepare(self.artifact_path.parent)
        start, cpu = time.perf_counter(), time.process_time()
        self.run_phase_psi_cache()
        self.run_phase_diagonalize(self.run_phase_matrix_assembly())
        seconds = time.perf_counter() - start
        self.timings["total_s"] = self.timings["total_wall_monotonic_s"] = seconds
        self.timings["coordinator_process_cpu_s"] = time.process_time() - cpu
        artifact = self._artifact()
        if self.artifact_path:
            self._refuse_to_overwrite()  # another run may have finished meanwhile
            text = json.dumps(artifact, indent=2, sort_keys=True) + "\n"
            atomic.write(self.artifact_path, text.encode())
        return artifact


def run_cell(
    cfg: CellConfig,
    workers: int | None = None,
    progress_callback: _Progress | bool | None = None,
    ground_state: str = "minimum",
    checkpoint_path: Any = None,
    artifact_path: Any = None,
    overwrite_artifact: bool = False,
) -> dict[str, Any]:
    """The artifact of a `GalerkinCell` with these arguments.

    >>> run_cell(CellConfig(13, 8, 60, 40), progress_callback=False)["lambda_even"][:7]
    '7.67439'
    """
    files = checkpoint_path, artifact_path, overwrite_artifact
    return GalerkinCell(cfg, workers, progress_callback, ground_state, *files).run()
