"""Writes a sample of each public object that pickles, and what it holds, into a new folder.

Run it once for a release, with that release installed: `python make.py COMMIT`.
"""

import json
import pickle
import sys
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from flint import arb
from release.contents import bell, computed, encoded
from release.surface import run

import weilcore
from weilcore import families, zeroside

PARAMETERS = {"n": 2, "m": 1, "k": 2, "r": 4, "a": "1.5", "delta": "0.5", "L": "1.5"}


def raised(function, *arguments, **options):
    try:
        function(*arguments, **options)
    except (weilcore.HypothesisError, weilcore.UndecidedError) as error:
        return error
    raise AssertionError("nothing was raised")


def used(value):
    """With whatever it caches."""
    computed(value)
    return value


def test_functions():
    for name, family in json.loads(run("explicit --list --json")).items():
        given = {key: PARAMETERS[key] for key in family["parameters"]}
        f = families.named(name, **given)
        yield f"function_{name}", f
        yield f"function_{name}_shifted", f.shifted("0.5")
        yield f"function_{name}_dilated", f.dilated("0.5")
        yield f"function_{name}_combined", f - 3j * f.shifted(1) + f * Fraction(1, 3)
        try:
            square = f.autocorrelation()
        except ValueError:
            continue
        yield f"autocorrelation_of_{name}", square
    compact = families.custom([("-log(3)", 0, bell), (0, "1.5", bell)])
    yield "function_custom", compact
    yield "function_custom_decaying", families.custom([(None, None, bell)], decay=(1, 1, 2), J_2=20)
    yield "function_custom_placed", compact.shifted("0.5").dilated(2)
    yield "function_custom_sum", compact + compact.shifted(1)
    yield "function_custom_multiple", 3j * compact
    yield "function_custom_difference", compact - compact.shifted(1)


def candidates():
    matrix = weilcore.weil_matrix(3, "10/3", prec=192)
    verification = weilcore.verify(2, 2)
    gaussian = families.named("hermite_gaussian", n=0)
    outcomes = weilcore.sweep([{"N": 2, "L": 2}, {"N": 13, "cutoff": 13, "max_prec": 16}])
    yield from {
        "spectrum": weilcore.spectrum(5, "10/3"),
        "spectrum_cutoff": weilcore.spectrum(4, cutoff=13, count=None, digits=60),
        "spectrum_unshifted": weilcore.spectrum(3, 3, shifted=False, method="pencil"),
        "spectrum_of_ordinates": weilcore.zero_side_matrix([14, 21], 3).spectrum(
            count=1, shifted=False
        ),
        "matrix": matrix,
        "matrix_cutoff": used(weilcore.weil_matrix(3, cutoff=13)),
        "matrix_of_generators": weilcore.WeilMatrix(matrix.a, matrix.b, 3, prec=192),
        "matrix_of_ordinates": weilcore.zero_side_matrix(["14.1", 21], "3.3", weights=[1, 2]),
        "matrix_singular": weilcore.zero_side_matrix([14, 14], 3),
        "matrix_of_a_quartet": weilcore.zero_side_matrix(["5+0.2i"], 3),
        "pencil": matrix.pencil(),
        "inertia": matrix.inertia(),
        "prime_sums": weilcore.prime_sums(2, 2),
        "sweep": outcomes,
        "failed_cell": weilcore.sweep([{"N": 13, "L": "7/2", "max_prec": 16}])[0],
        "undecided_error": raised(weilcore.spectrum, 13, 5, max_prec=16),
        "hypothesis_error": raised(zeroside.lambda1_bounds, 13, 2),
        "verification": verification,
        "check": weilcore.Check("7.1", "not measured", None, "<", None, "undecided", "a note"),
        **{f"check_{i}": check for i, check in enumerate(verification.checks)},
        "quartet": zeroside.Quartet(Fraction(5), Fraction(1, 5)),
        "signature": zeroside.ZeroSide([14, 21], 3).inertia(),
        "zero_side": zeroside.ZeroSide(["14.1", 21], "3.3", weights=[1, "1/2"]),
        "zero_side_used": used(zeroside.ZeroSide(["14.1", "5+0.2i"], cutoff=13, prec=128)),
        "zero_side_of_balls": zeroside.ZeroSide([arb(200).sqrt()], 3),
        "atom": zeroside.Atom("5+0.2i", 3),
        "atom_finite": used(zeroside.Atom("14.1+1i", cutoff=13, N=1, prec=128)),
        "calibration": zeroside.calibrate([14, 21], 3),
        "finite_zero_comparison": zeroside.finite_zero_comparison(2, 4),
        "indefinite_spectrum": zeroside.indefinite_spectrum(weilcore.zero_side_matrix([14], 3)),
        "lambda1_bounds": zeroside.lambda1_bounds(2, 2, zeros=5),
        "moved_zero": zeroside.move_off_line(2, 2, eta="0.1"),
        "explicit_formula": weilcore.explicit_formula(gaussian, 10),
        "truncation": families.truncation(gaussian, 10, 15, digits=10),
        "mode_matrix": families.ModeMatrix("Q", 1, "1.5"),
        "mode_matrix_cutoff": families.ModeMatrix("R", 1, cutoff=3),
        "mode_matrix_Q_used": used(families.ModeMatrix("Q", 1, 2)),
        "mode_matrix_R_used": used(families.ModeMatrix("R", 1, 2)),
    }.items()
    yield from test_functions()


def main(folder):
    folder.mkdir()
    records = {}
    for name, value in candidates():
        try:
            data = pickle.dumps(value, protocol=4)
            pickle.loads(data)
        except (TypeError, AttributeError, pickle.PicklingError) as error:
            print(f"{name} does not pickle: {error}")
            continue
        (folder / f"{name}.pickle").write_bytes(data)
        records[name] = {"holds": encoded(value), "computes": encoded(computed(value))}
    lines = (f"{json.dumps(name)}: {json.dumps(record)}" for name, record in records.items())
    (folder / "contents.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main(Path(__file__).parent / sys.argv[1])
