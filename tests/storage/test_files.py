"""Stored files are exact, and those of every format version stay readable."""

import json
import os
import runpy
import shutil
from fractions import Fraction

import pytest
from flint import arb, ctx
from hypothesis import example, given
from hypothesis import strategies as st
from support import DATA, assert_digits, assert_overlap, identical

import weilcore
from weilcore._arithmetic.primes.prime_powers import PrimePowers
from weilcore._base.length import Length
from weilcore._spectra.source import generators_from
from weilcore._storage import hexadecimal
from weilcore._storage.ranges import RANGE
from weilcore._storage.results import RESULT

SAMPLES = DATA / "formats"
VERSIONS = [1]  # whole folders; version 2 is of a cell alone, and test_cutoffs.py opens its sample


@pytest.fixture
def sample(tmp_path):
    (original,) = SAMPLES.glob("1/cells/N2-*.json")
    return tmp_path.joinpath(shutil.copy(original, tmp_path))


@given(st.integers(), st.integers(-(10**6), 10**6), st.integers(0, 2**30 - 1), st.integers(-999, 9))
@example(3**9999, 0, 2**30 - 2, 0)
@example(0, 0, 2**29, 0)
def test_a_ball_comes_back_bit_for_bit(middle, exponent, radius, radius_exponent):
    ball = arb(arb((middle, exponent)), arb((radius, radius_exponent)))
    assert identical([hexadecimal.as_ball(hexadecimal.as_text(ball), "x")], [ball])


def test_a_ball_means_what_its_text_says():
    ball = hexadecimal.as_ball("-0x1dp-3 +/- 0x3p-70", "x")
    assert ball.mid() == -29 / 8 and ball.rad() == 3 / 2**70


@pytest.mark.parametrize("version", VERSIONS)
def test_the_sample_results_open_whole(version):
    by_cutoff, by_length = weilcore.load(SAMPLES / str(version))
    assert (by_length.N, by_length.L, by_length.shifted) == (2, Fraction(19, 2), True)
    assert (by_cutoff.cutoff, by_cutoff.method, by_cutoff.shifted) == (13, "pencil", False)
    for old in (by_cutoff, by_length):
        choices = {"cutoff": old.cutoff, "count": len(old.mu), "shifted": old.shifted}
        new = weilcore.spectrum(old.N, old.L, **choices)
        assert (old.prime_powers, old.digits) == (new.prime_powers, 10)
        pairs = [(x.lambda1, x.lambda2, x.gap, x.overlap, *x.mu, *x.errors) for x in (old, new)]
        for ball, other in zip(*pairs, strict=True):
            assert ball.overlaps(other)
            assert_digits(ball, other.mid(), old.digits)
    for ball, other in zip(by_length._ground, new._ground, strict=True):
        assert_digits(abs(ball), abs(other).mid(), 10)


@pytest.mark.parametrize("version", VERSIONS)
def test_the_sample_ranges_give_the_matrix(version):
    paths = sorted(SAMPLES.glob(f"{version}/primes/*.json"))
    spans, parts = zip(*map(RANGE.read, paths), strict=True)
    assert [span.file_name() for span in spans] == [path.name for path in paths]
    assert parts[-1].moments and parts[-1].direct
    generators, _ = generators_from(PrimePowers.joined(parts), 2, Length.parse("9.5", None), 100, 1)
    fresh = weilcore.weil_matrix(2, "9.5")
    for old, new in zip(generators.a + generators.b, fresh.a + fresh.b, strict=True):
        assert_overlap(old, new, 90)


@pytest.mark.parametrize("version", VERSIONS)
def test_the_sample_folder_resumes(version, tmp_path, gathered, caplog):
    folder = shutil.copytree(SAMPLES / str(version), tmp_path / "copy")
    weilcore.spectrum(2, "9.5", digits=10, checkpoint=folder)
    assert len(weilcore.load(folder)) == 2
    weilcore.spectrum(2, "9.5", digits=3, checkpoint=folder)
    assert len(weilcore.load(folder)) == 3 and not gathered and not caplog.messages


def test_a_shape_still_means_what_it_did_in_the_newest_sample(tmp_path):
    """The bounds on stored moments come from their shape. New integers need a new version."""
    runpy.run_path(str(SAMPLES / "make.py"))["write"](tmp_path)
    now, then = (
        [RANGE.read(path)[1] for path in sorted(folder.glob("primes/*"))]
        for folder in (tmp_path, SAMPLES / str(VERSIONS[-1]))
    )
    assert now == then


def test_a_file_says_what_was_asked_and_what_computed_it(tmp_path):
    weilcore.spectrum(2, "10/3", digits=12, count=None, checkpoint=tmp_path)
    document = json.loads(next(tmp_path.glob("cells/N2-L10_3-*.json")).read_text())
    assert (document["format"], document["version"]) == ("weilcore.spectrum", 1)
    assert document["parameters"].items() >= {"N": 2, "L": "10/3", "digits": 12, "count": 2}.items()
    assert document["libraries"].keys() == {"weilcore", "flint", "primesieve", "python-flint"}


def test_mantissas_beyond_the_interpreters_digit_limit(tmp_path, bits):
    with ctx.workprec(20000):
        third = arb(1) / 3
    request, spectrum = RESULT.read(next(SAMPLES.glob("1/cells/N2-*.json")))
    spectrum.mu[0] = third
    RESULT.write(tmp_path / "long.json", (request, spectrum))
    assert bits([weilcore.load(tmp_path / "long.json")]) == bits([spectrum])


def test_every_truncation_and_every_changed_byte_is_noticed(sample):
    data = sample.read_bytes().rstrip()
    for at in range(len(data)):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 2]) + data[at + 1 :]):
            sample.write_bytes(damaged)
            with pytest.raises(ValueError, match=f"{sample.name} .*is damaged"):
                weilcore.load(sample)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_layout_and_encoding_do_not_matter(sample, encoding, bits):
    expected = bits([weilcore.load(sample)])
    text = json.dumps(json.loads(sample.read_bytes()), sort_keys=True, indent="\t")
    sample.write_text(text, encoding, newline="\r\n")
    assert bits([weilcore.load(str(sample))]) == expected


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"version": 99}, "format version 99"),
        ({"version": "1"}, "damaged"),
        ({"format": "weilcore.primes"}, "has the format 'weilcore.primes'"),
        ({"mu": []}, "mu must be a list of 2 balls"),
        ({"gap": "0x1p999999999 +/- 0x0p0"}, "gap is out of range"),
        ({"gap": 0.5}, "gap must be a ball"),
        ({"precision": 2**40}, "precision must be"),
        ({"parameters": {"L": "3"}}, "it has no 'N'"),
        ({"parameters": None}, "parameters must be"),
    ],
)
def test_nonsense_behind_a_good_checksum_is_refused(sample, resign, fields, message):
    resign(sample, **fields)
    with pytest.raises(ValueError, match=message):
        weilcore.load(sample)


def test_a_newer_file_is_never_overwritten(sample, resign):
    answered = RESULT.read(sample)
    resign(sample, version=99)
    with pytest.raises(ValueError, match="format version 99"):
        RESULT.write(sample, answered)
    assert json.loads(sample.read_bytes())["version"] == 99


def test_what_is_no_result_is_refused(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "deep").write_text("[" * 10**6)
    (tmp_path / "table").write_text("[]")
    expected = {"pipe": "regular", "deep": "not JSON", "table": "no checksum", "": "no checkpoint"}
    for name, message in expected.items():
        with pytest.raises(ValueError, match=message):
            weilcore.load(tmp_path / name)
    with pytest.raises(FileNotFoundError):
        weilcore.load(tmp_path / "missing")
    with pytest.raises(TypeError, match="must be a path"):
        weilcore.load(3)
