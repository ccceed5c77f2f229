"""Sweeps, files, tables, pictures, executors and the command line all carry the L-function."""

import csv
import io
import json
import pickle
import shutil

import pytest
from lfunctions.pari import needs_gp, printed
from support import DATA, assert_digits, identical

import weilcore
from weilcore import lfunctions, plots
from weilcore._arithmetic.primes.weighted import WeightedPowers
from weilcore._storage.results import RESULT
from weilcore._sweep import tables

OWN = {"conductor": 3, "gamma_shifts": [1]}
RANK_ONE = "curve:0,0,1,-1,0:37"


def own(changed=None):
    return lfunctions.LFunction(
        **OWN, euler_factor=lambda p: [1, 0 if p == changed else [0, -1, 1][p % 3]]
    )


def cells():
    wrong = lfunctions.LFunction(**OWN, euler_factor=lambda p: [1, 2j], name="my $f_1 *)")
    functions = [None, "dirichlet:5.2", "dirichlet:5.3", "quadratic:5", RANK_ONE, own(), own(97)]
    functions.append(lfunctions.ramanujan_delta().with_zeros(["9.2", "13.9", "17.4"]))
    listed = [{"N": 5, "cutoff": 100, "lfunction": f} for f in functions]
    listed.append({"N": 5, "cutoff": 100, "lfunction": wrong, "shifted": False})
    return [*listed, {"N": 9, "cutoff": 99, "lfunction": "delta", "max_prec": 64}]


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    return folder, weilcore.sweep(cells(), digits=12, checkpoint=folder)


def test_each_cell_is_its_own_lfunctions(swept):
    folder, (*spectra, failed) = swept
    assert "delta" in repr(failed) and len(weilcore.load(folder)) == len(spectra)
    assert len({(each.lambda1.str(10), each.mu[0].str(10)) for each in spectra}) == len(spectra)
    for cell, found in zip(cells(), spectra, strict=False):
        alone = weilcore.spectrum(**cell, digits=12)
        assert_digits(found.lambda1, alone.lambda1, 12)
        assert_digits(found.mu[0], alone.mu[0], 12)


def test_stored_cells_come_back_bit_for_bit(swept, bits, monkeypatch):
    folder, (*spectra, _) = swept
    monkeypatch.setattr(WeightedPowers, "between", None)
    assert bits(weilcore.sweep(cells()[:-1], digits=12, checkpoint=folder)) == bits(spectra)
    loaded = bits(weilcore.load(folder))
    assert all(each in loaded for each in bits(spectra)) and spectra[-1].mu_complex


def test_only_zetas_cells_have_a_version_that_older_releases_read(swept):
    for path in (swept[0] / "cells").iterdir():
        document = json.loads(path.read_text())
        assert (document["version"] == 1) == ("lfunction" not in document["parameters"])


def test_a_misplaced_file_is_not_believed(tmp_path, caplog):
    cell = {"N": 3, "L": 9, "digits": 10}
    expected = [
        weilcore.spectrum(**cell, lfunction=f"dirichlet:5.{n}", checkpoint=tmp_path) for n in (2, 3)
    ]
    shutil.copy(*sorted((tmp_path / "cells").iterdir()))
    shutil.copytree(*sorted((tmp_path / "primes").iterdir()), dirs_exist_ok=True)
    found = weilcore.spectrum(**cell, lfunction="dirichlet:5.3", checkpoint=tmp_path)
    assert identical(found.mu, expected[1].mu) and caplog.text.count("damaged") == 2


def test_a_characters_ranges_are_resumed_and_shared(tmp_path, bits, monkeypatch):
    listed = [{"N": 3, "L": L} for L in (12, 14.5)]
    first = weilcore.sweep(listed, lfunction="dirichlet:5.2", digits=10, checkpoint=tmp_path)
    assert_digits(
        first[1].lambda1, weilcore.spectrum(3, 14.5, lfunction="dirichlet:5.2").lambda1, 10
    )
    shutil.rmtree(tmp_path / "cells")
    monkeypatch.setattr(WeightedPowers, "between", None)
    assert bits(
        weilcore.sweep(listed, lfunction="dirichlet:5.2", digits=10, checkpoint=tmp_path)
    ) == bits(first)


def test_the_sample_files_open(tmp_path, monkeypatch):
    curve, character, users = weilcore.load(DATA / "formats" / "3")
    assert RESULT.version >= 3 and (curve.parity, curve.errors) == ("odd", None)
    assert (users.lfunction.name, users.index_proved) == ("own", False)
    with pytest.raises(ValueError, match="original LFunction"):
        weilcore.spectrum(3, cutoff=13, count=1, lfunction=users.lfunction)
    shutil.copytree(DATA / "formats" / "3" / "primes", tmp_path / "primes")
    monkeypatch.setattr(WeightedPowers, "between", None)
    again = weilcore.spectrum(2, "9.5", lfunction="dirichlet:5.2", digits=8, checkpoint=tmp_path)
    assert_digits(again.mu_negative[0], character.mu_negative[0], 8)


def test_matrices_pickle_even_with_a_lambda():
    for f in (own(), lfunctions.dirichlet(5, 2)):
        matrix = weilcore.weil_matrix(3, 3, lfunction=f)
        copy = pickle.loads(pickle.dumps(matrix))
        assert copy.lfunction == matrix.lfunction and f.name in repr(copy)
        assert identical(
            copy.b_negative + copy.spectrum().mu, matrix.b_negative + matrix.spectrum().mu
        )


def test_dask_gives_the_same_balls(swept, bits):
    distributed = pytest.importorskip("distributed")
    options = {
        "n_workers": 1,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        assert bits(weilcore.sweep(cells()[:-1], digits=12, executor=client)) == bits(swept[1][:-1])


def test_tables(swept):
    outcomes = swept[1]
    names = [each.lfunction.name for each in outcomes]
    rows = list(csv.DictReader(io.StringIO(tables.as_csv(outcomes))))
    assert [row["lfunction"] for row in rows] == names
    assert float(rows[1]["mu_minus_1"]) == pytest.approx(-4.1329, abs=1e-3)
    assert (rows[4]["parity"], rows[4]["error_1"]) == ("odd", "") and rows[8]["mu_complex_1_imag"]
    assert [each.get("lfunction", "zeta") for each in json.loads(tables.as_json(outcomes))] == names
    assert all(name in tables.as_text(outcomes) for name in names)
    assert r"my \$f\_1" in tables.as_latex(outcomes)
    assert "lfunction" not in tables.as_csv(outcomes[:1]) + tables.as_text(outcomes[:1])
    assert "imaginary part" in outcomes[8]._repr_html_()
    assert outcomes[8].to_numpy().mu_complex.imag.min() > 0


def test_pictures(swept):
    pytest.importorskip("matplotlib")
    outcomes = swept[1]
    legend = plots.levels(outcomes).axes[0].get_legend()
    assert sum(text.get_text().startswith("dirichlet:5.") for text in legend.get_texts()) == 2
    plots.pencil_spectrum(outcomes).savefig(io.BytesIO(), dpi=20)
    with pytest.raises(ValueError, match="no zeros"):
        plots.matching_digits(outcomes[4])
    for found in outcomes[1], outcomes[4]:
        x, y = plots.ground_state(found).axes[0].lines[0].get_data()
        assert (y * y).sum() * (x[1] - x[0]) == pytest.approx(1, abs=1e-6)
        assert abs(y[0]) == pytest.approx(float(found.overlap), abs=1e-9)


def test_the_command_line(command, tmp_path):
    cell = "-N", 5, "--cutoff", 100, "--digits", 12
    code, out, _ = command("spectrum", *cell, "--lfunction", "dirichlet:5.2", "--json")
    found = json.loads(out)
    assert code == 0 and found["gamma_negative"][0].startswith("[-4.1329037052")
    code, out, _ = command(
        "inertia", "-N", 60, "--cutoff", 31, "--lfunction", "davenport-heilbronn"
    )
    assert code == 0 and out.startswith("davenport") and "is not positive definite: proved" in out
    both = "--lfunction", "delta", "--lfunction", "quadratic:-4"
    code, out, _ = command("sweep", *cell, *both, "--out", tmp_path)
    assert code == 0 and [line.split()[0] for line in out.splitlines()] == [
        "lfunction",
        *both[1::2],
    ]
    code, out, error = command("plot", tmp_path, "--lfunction", "delta", "--format", "svg")
    assert code == 0 and len(out.split()) == 3 and "no zeros" in error
    code, _, error = command("spectrum", *cell, "--lfunction", "dirichlet:8.7")
    assert code == 2 and "imprimitive" in error


def test_files_of_factors_and_zeros(command, tmp_path):
    data, zeros = tmp_path / "three.json", tmp_path / "zeros.txt"
    factors = {"2": [1, 1], "3": [1], "5": [1, 1], "7": [1, -1]}
    data.write_text(json.dumps(OWN | {"euler_factors": factors}))
    zeros.write_text("8.0397\n11.2492\n")
    line = "spectrum", "-N", 5, "--cutoff", 10, "--count", 2, "--lfunction", data
    code, out, _ = command(*line, "--zeros", zeros)
    assert code == 0 and out.startswith("three,") and "as supplied" in out
    assert (
        weilcore.spectrum(5, cutoff=10, lfunction="dirichlet:3.2").mu[0].str(25, radius=False)[:-1]
        in out
    )
    for content, cause in [
        (OWN | {"euler_factors": factors | {"7": [1, 0.5]}}, "at 7 must be exact"),
        (OWN, "euler_factors is missing"),
        ([], "expected an object"),
    ]:
        data.write_text(json.dumps(content))
        code, _, error = command(*line)
        assert code == 2 and cause in error
    for near_an_integer in ("-0.99999999999999999999", "1e-400"):
        data.write_text(json.dumps(OWN | {"euler_factors": factors}).replace("-1", near_an_integer))
        code, _, error = command(*line)
        assert code == 2 and "at 7 must be exact" in error


def test_a_cells_lfunction_serves_up_to_the_next_prime():
    """Cells with the same primes share one table, which was made for the first of them."""
    f = lfunctions.LFunction(**OWN, euler_factor=lambda p: [1, [0, -1, 1][p % 3]])
    last = weilcore.sweep([{"N": 3, "cutoff": c} for c in (23, 28)], lfunction=f)[-1]
    assert weilcore.spectrum(3, cutoff=28, lfunction=last.lfunction).lambda1.overlaps(last.lambda1)
    with pytest.raises(ValueError, match="original LFunction"):
        weilcore.spectrum(3, cutoff=29, lfunction=last.lfunction)


@needs_gp
def test_an_exported_matrix_has_the_same_least_eigenvalue(command):
    code, out, _ = command(
        "export", "-N", 3, "-L", 3, "--lfunction", "dirichlet:5.2", "--format", "gp"
    )
    assert code == 0 and "dirichlet:5.2" in out.splitlines()[0]
    least = printed(out + "\nprint(qfjacobi(weilS)[1][1])")[-1]
    assert_digits(weilcore.spectrum(3, 3, lfunction="dirichlet:5.2").lambda1, least, 25)
