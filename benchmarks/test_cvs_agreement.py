"""weilcore.cvs beside the real connes-cvs, on tiny cells."""

import importlib
import inspect
import math
import pkgutil
from importlib.metadata import metadata

import mpmath
import pytest
from flint import ctx

from weilcore import cvs

theirs = pytest.importorskip("connes_cvs")
pytestmark = pytest.mark.peer
MODULES = ["", *(f".{module.name}" for module in pkgutil.iter_modules(theirs.__path__))]


@pytest.fixture(autouse=True)
def _keep_figures():
    """Replaces the fixture that asks for a benchmark, since nothing here is timed."""


@pytest.fixture(autouse=True)
def restored_precision():
    """connes-cvs sets both precisions."""
    with mpmath.workdps(15), ctx.workprec(53):
        yield


def distance_up_to_sign(u, v):
    return min(mpmath.norm(u - v), mpmath.norm(u + v))


def both(module):
    return [importlib.import_module(package + module) for package in ("weilcore.cvs", "connes_cvs")]


def parameters(function):
    return [(p.name, p.default, p.kind) for p in inspect.signature(function).parameters.values()]


def layout(value):
    """The keys and types of a result, without its values."""
    if isinstance(value, dict):
        return {key: layout(x) for key, x in value.items() if key != "weilcore"}
    return [*map(layout, value)] if isinstance(value, list) else type(value)


@pytest.mark.parametrize("module", MODULES)
def test_every_public_name_has_the_same_arguments(module):
    ours, other = both(module)
    public = {
        name: x
        for name, x in vars(other).items()
        if name[0] != "_" and getattr(x, "__module__", "").startswith("connes_cvs")
    }
    assert public and getattr(other, "HAS_FLINT", None) == getattr(ours, "HAS_FLINT", None)
    for name, member in public.items():
        assert parameters(getattr(ours, name)) == parameters(member)
        for method, function in inspect.getmembers(member, inspect.isfunction):
            if method[0] != "_":
                assert parameters(getattr(getattr(ours, name), method)) == parameters(function)
    assert (sorted(cvs.__all__), cvs.__version__) == (sorted(theirs.__all__), theirs.__version__)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_the_examples_in_their_readme_run_after_a_change_of_name(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = metadata("connes-cvs")["Description"].split("```")
    examples = [each for each in blocks if each.startswith("python\nfrom connes_cvs")]
    assert len(examples) == 4
    for example in examples:
        script = example.removeprefix("python").replace("connes_cvs", "weilcore.cvs")
        exec(script.replace("N=100", "N=12"), {"__name__": "__main__"})
    assert "14.1347251417" in capsys.readouterr().out and (tmp_path / "my_sweep.json").exists()


def test_their_solver_on_our_matrix():
    Q = cvs.build_galerkin_matrix(13, 8, dps=50)
    least, vector = cvs.compute_ground_state(Q)
    zeros = cvs.extract_zeros(vector, c=13, n_zeros=3, dps=50)
    mpmath.mp.dps = 50
    their_least, their_vector = theirs.compute_ground_state(Q)
    assert (type(least), type(vector)) == (type(their_least), type(their_vector))
    assert abs(least - their_least) < 1e-49 and distance_up_to_sign(vector, their_vector) < 1e-30
    for zero, other in zip(zeros, theirs.extract_zeros(vector, None, 3, 50, 13), strict=True):
        assert {key: type(x) for key, x in zero.items()} == {k: type(x) for k, x in other.items()}
        assert zero["tolerance"] == other["tolerance"] >= zero["residual"]
        for key in ("k", "gamma_true", "gamma_detected", "error"):
            assert abs(zero[key] - other[key]) < 1e-40


def test_their_matrix_nears_ours_as_T_grows_and_our_solver_takes_it():
    ours = cvs.build_galerkin_matrix(5, 1, dps=20)
    cut = {T: theirs.build_galerkin_matrix(5, 1, T, dps=20) for T in (10, 40, 80)}
    errors = [mpmath.mnorm(Q - ours, "f") for Q in cut.values()]
    # To leading order, the integral beyond T adds this to each of the nine entries.
    tails = [2 * (math.log(T / (2 * math.pi)) + 1) / (math.pi * math.log(5) * T) for T in cut]
    assert errors[0] > errors[1] > errors[2]
    assert errors == pytest.approx([3 * tail for tail in tails], rel=0.05)
    (least, vector), (other, its) = (x.compute_ground_state(cut[40]) for x in (cvs, theirs))
    assert abs(least - other) < 1e-20 and distance_up_to_sign(vector, its) < 1e-15


@pytest.mark.parametrize("x", [0, 2, "-1.3", 1e-9])
def test_the_terms_of_psi_and_the_kernels(x):
    mpmath.mp.dps, ctx.prec = 30, 120
    L, data = mpmath.log(13), theirs.operator.prime_powers_up_to(13)[0]
    calls = {
        "operator": {
            "psi_prime psi_prime_deriv": (x, L, data),
            "psi_pole psi_pole_deriv": (x, L),
            "h_plus": (x, 30),
        },
        "kernels": {"stable_A stable_B": (x, L), "S_hat_x dS_hat_x_dx": (2.5, x, L)},
    }
    for module, groups in calls.items():
        for names, given in groups.items():
            for name in names.split():
                ours, other = (getattr(each, name)(*given) for each in both(f".{module}"))
                assert type(ours) is type(other) and abs(ours - other) < 1e-28, name
    assert (
        mpmath.norm(mpmath.matrix(cvs.operator.prime_powers_up_to(13)[0]) - mpmath.matrix(data))
        < 1e-29
    )


def test_the_residual_bound():
    mpmath.mp.dps = 40
    Q = cvs.build_galerkin_matrix(13, 4, dps=40)
    least, vector = cvs.compute_ground_state(Q)
    ours, other = (x.arb_eigenpair_residual_bound(Q, vector, least, 80) for x in (cvs, theirs))
    assert layout(ours) == layout(other)
    differing = {key for key in ours if ours[key] != other[key]}
    assert differing <= {
        "residual_bound_exact",
        "residual_bound_dyadic",
        "rigorous_scope",
        "implication",
    }


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_sweep_has_the_same_keys_types_and_files(tmp_path):
    folders = [tmp_path / "ours", tmp_path / "theirs"]
    ours, other = (
        module.run_sweep([5], 1, 40, 15, 1, n_zeros=1, checkpoint_dir=path, artifact_dir=path)
        for module, path in zip(both(".sweep"), folders, strict=True)
    )
    assert layout(ours) == layout(other)
    assert ours[5]["runner_artifact"]["config"] == other[5]["runner_artifact"]["config"]
    assert {p.name for p in folders[0].iterdir()} == {p.name for p in folders[1].iterdir()}
    with pytest.raises(ValueError, match="weilcore-cvs-checkpoint"):
        cvs.sweep.run_sweep([5], 1, 40, 15, checkpoint_dir=folders[1])


def test_a_cell_has_the_same_attributes_and_hashes():
    ours, other = (x.GalerkinCell(x.CellConfig(5, 2, 10, 20), 1, False) for x in both(".runner"))
    assert vars(ours).keys() == vars(other).keys()
    artifact = ours.run()
    other.psi_vals, other.psi_deriv_vals = ours.psi_vals, ours.psi_deriv_vals
    other.run_phase_diagonalize(other.run_phase_matrix_assembly())
    assert abs(other.lambda_even - ours.lambda_even) < 1e-19
    other.Q, other.lambda_even, other.eigvec_full = ours.Q, ours.lambda_even, ours.eigvec_full
    expected = other._artifact()
    for key in ("matrix_sha256", "eigenvector_sha256", "lambda_even", "lambda_even_raw_mpf"):
        assert artifact[key] == expected[key]
