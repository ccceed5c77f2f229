"""The build's search for libraries, beside a conda environment that is of no use."""

import runpy
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="imitates an old libstdc++")


@pytest.fixture
def build(monkeypatch):
    for module in ("Cython", "pybind11", "setuptools"):
        pytest.importorskip(module)
    monkeypatch.chdir(ROOT)
    return runpy.run_path("setup.py")


@pytest.fixture
def conda(tmp_path, monkeypatch):
    """An environment whose libstdc++ has none of the symbols that are needed."""
    (tmp_path / "include").mkdir()
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/libstdc++.so").write_text("INPUT(-lm)\n")
    monkeypatch.setenv("CONDA_PREFIX", str(tmp_path))
    return tmp_path


def compiler_that_says(text, folder, monkeypatch):
    (folder / "compiler").write_text(f"cat >&2 <<'END'\n{text}\nEND\nexit 1\n")
    monkeypatch.setenv("CXX", f"sh {folder}/compiler")


def test_an_environment_without_our_libraries_is_left_out(build, conda):
    assert build["prefix_choices"]() == [()]


def test_an_environment_that_does_not_link_is_tried_and_given_up(build, conda):
    if not Path("/usr/include/primesieve.hpp").exists():
        pytest.skip("the system has no libraries to fall back on")
    (conda / "include/primesieve.hpp").write_text("#include_next <primesieve.hpp>\n")
    assert build["prefix_choices"]() == [(str(conda),), ()]
    assert build["installed_libraries"]().prefixes == ()


def test_a_failed_link_shows_its_cause_and_advises_no_package(build, tmp_path, monkeypatch):
    line = "ld: libprimesieve.so: undefined reference to `wait@GLIBCXX_3.4.30'"
    output = f"ld: in function `main':\n{line}\ncollect2: error: ld returned 1 exit status"
    compiler_that_says(output, tmp_path, monkeypatch)
    with pytest.raises(SystemExit) as failure:
        build["installed_libraries"]()
    assert line in str(failure.value) and "Install" not in str(failure.value)


def test_a_missing_header_advises_the_packages(build, tmp_path, monkeypatch):
    compiler_that_says("fatal error: arb.h: No such file or directory", tmp_path, monkeypatch)
    with pytest.raises(SystemExit, match=r"(?s)arb\.h.*Install them"):
        build["installed_libraries"]()
