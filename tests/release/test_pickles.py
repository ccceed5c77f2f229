"""What a release pickled opens whole. tests/data/pickles/make.py wrote the samples."""

import json
import pickle
from pathlib import Path

import pytest
from flint import arb
from release.contents import agreeing_ball, computed, differences, encoded

import weilcore

FOLDER = Path(__file__).parents[1] / "data" / "pickles" / "28aae24"
RECORDS = json.loads((FOLDER / "contents.json").read_text())


def opened(name):
    return pickle.loads((FOLDER / f"{name}.pickle").read_bytes())


def test_every_sample_has_its_record():
    assert {path.stem for path in FOLDER.glob("*.pickle")} == RECORDS.keys()


@pytest.mark.parametrize("name", RECORDS)
def test_a_sample_opens_whole_and_pickles_again(name):
    record = RECORDS[name]
    for value in (opened(name), pickle.loads(pickle.dumps(opened(name)))):
        assert repr(value)
        assert differences(record["holds"], encoded(value)) == []
        assert differences(record["computes"], encoded(computed(value)), agreeing_ball) == []


def test_a_spectrum_keeps_its_ground_vector():
    pytest.importorskip("matplotlib")

    def curves(result):
        figure = weilcore.plots.ground_state(result)
        return [y for axes in figure.axes for line in axes.lines for y in line.get_ydata()]

    stored = curves(opened("spectrum"))
    assert stored
    assert stored == pytest.approx(curves(weilcore.spectrum(5, "10/3")), nan_ok=True)


def test_a_singular_matrix_keeps_the_reason():
    with pytest.raises(weilcore.HypothesisError, match="14"):
        opened("matrix_singular").spectrum(count=1, shifted=False)


def test_the_comparison_sees_one_bit_and_a_lost_attribute():
    old = encoded({"x": arb((2**200 + 1, -200))})
    assert not differences(old, old | {"y": 1})
    assert differences(old, encoded({"x": arb((2**200 + 3, -200))}))
    assert differences(old, encoded({"x": arb((2**200 + 3, -200))}), agreeing_ball)
    assert differences(old, encoded({"x": arb(1, 1)}), agreeing_ball)
    assert differences(old, {})
