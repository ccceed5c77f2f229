"""The runner, its files, and the sweep."""

import json
import pickle
import shutil
from pathlib import Path

import mpmath
import pytest

from weilcore import cvs
from weilcore.cvs.runner import CellConfig, GalerkinCell, run_cell
from weilcore.cvs.sweep import run_sweep

CELL = CellConfig(13, 3, 60, 30)


def test_a_cell_equals_the_three_steps():
    calls = []
    cell = GalerkinCell(CELL, progress_callback=lambda *given: calls.append(given[:2]))
    cell.run()
    Q = cvs.build_galerkin_matrix(13, 3, 60, 30)
    assert (cell.Q, cell.lambda_even, cell.eigvec_full) == (Q, *cvs.compute_ground_state(Q))
    assert calls == [(4, 4)] and mpmath.mp.dps == 15


def test_a_cell_resumes_and_keeps_its_artifact(tmp_path):
    files = {"checkpoint_path": tmp_path / "a/psi.json", "artifact_path": tmp_path / "b/cell.json"}
    first = run_cell(CELL, **files)
    assert json.loads(files["artifact_path"].read_text()) == first
    with pytest.raises(FileExistsError, match="overwrite_artifact"):
        run_cell(CELL, **files)
    second = run_cell(CELL, **files, overwrite_artifact=True)
    assert (first["resumed_points"], second["resumed_points"]) == (0, 4)
    assert first["matrix_sha256"] == second["matrix_sha256"]


def test_a_checkpoint_of_version_1_opens_for_its_own_cell_alone(tmp_path):
    path = Path(shutil.copy(Path(__file__).with_name("checkpoint-1.json"), tmp_path))
    resumed = run_cell(CELL, checkpoint_path=path)
    assert (resumed["resumed_points"], resumed["lambda_even"]) == (4, run_cell(CELL)["lambda_even"])
    with pytest.raises(ValueError, match="another cell"):
        run_cell(CellConfig(14, 3, 60, 30), checkpoint_path=path)
    path.write_text(path.read_text().replace("0x", "0x1", 1))
    with pytest.raises(ValueError, match="checksum"):
        run_cell(CELL, checkpoint_path=path)


@pytest.mark.parametrize(("selection", "value"), [("minimum", -2), ("smallest_positive", 3)])
def test_the_selection_among_eigenvalues_of_both_signs(selection, value):
    cell = GalerkinCell(CELL, ground_state=selection)
    cell.run_phase_diagonalize(mpmath.diag([5, 3, -1, -2, -1, 3, 5]))
    assert cell.lambda_even == value
    assert [each["value"] for each in cell.spurious_negatives] == ["-2.0", "-1.0"]


def test_the_reference_cell_is_checked_against_the_certified_value():
    assert run_cell(CellConfig(13, 100, 800, 150))["c13_regression"]["matching_digits"] == 39


def test_a_sweep(tmp_path):
    rows = run_sweep([13.0, "12.5", "40/3"], N=8, dps=50, n_zeros=1, artifact_dir=tmp_path)
    assert list(rows) == [13, "12.5", "40/3"] and len(list(tmp_path.iterdir())) == 3
    row = rows["12.5"]
    with mpmath.workdps(50):
        assert abs(row["lambda_min"] / row["L"] - mpmath.mpf("3.6219421270644163320e-23")) < 1e-42
    assert 0 < row["gamma1_error"] == row["zeros"][0]["error"] < 1e-15


def test_pickles():
    assert pickle.loads(pickle.dumps(CELL)) == CELL
    assert pickle.loads(b"cweilcore.cvs\nextract_zeros\n.") is cvs.extract_zeros


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: run_sweep([]), ValueError, "empty"),
        (lambda: run_sweep([13, "13.0"]), ValueError, "duplicates"),
        (lambda: run_sweep("13"), TypeError, "sequence"),
        (lambda: run_sweep([13], zero_tol=0), ValueError, "zero_tol"),
        (lambda: run_cell(CELL, ground_state="odd"), ValueError, "ground_state"),
        (lambda: run_cell(CELL, progress_callback=True), TypeError, "callable"),
        (lambda: run_cell(CELL, checkpoint_path="x", artifact_path="x"), ValueError, "different"),
        (lambda: run_cell(CellConfig(13, 10**6, 1, 15)), ValueError, "memory"),
        (lambda: GalerkinCell(CELL).run_phase_matrix_assembly(), RuntimeError, "psi_cache"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()
