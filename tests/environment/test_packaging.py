"""The wheel's list of libraries, the conda recipe, and where make takes libraries from."""

import os
import re
import runpy
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import weilcore

ROOT = Path(__file__).parents[2]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="imitates Debian")


def bundled(tree, *names):
    (tree / "weilcore.libs").mkdir()
    for name in names:
        (tree / f"weilcore.libs/{name}-0123abcd.so.1").touch()
    return runpy.run_path(ROOT / "scripts/wheel/bundle.py")["bundled_packages"](tree)


def test_each_library_of_a_wheel_names_the_package_with_its_licence(tmp_path):
    assert bundled(tmp_path, "libflint", "libgmp") == ["gmp", "libflint"]


@pytest.mark.parametrize(
    ("names", "reason"),
    [(["libflint", "libntl", "libgf2x"], "may not hold libgf2x, libntl"), ([], "not hold FLINT")],
)
def test_a_wheel_with_the_wrong_libraries_is_refused(tmp_path, names, reason):
    with pytest.raises(SystemExit, match=reason):
        bundled(tmp_path, *names)


def test_the_recipe_has_the_projects_version_and_dependencies():
    recipe = (ROOT / "recipe/recipe.yaml").read_text()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wanted = project["project"]["dependencies"] + project["build-system"]["requires"]
    assert f'version: "{weilcore.__version__}"' in recipe
    assert set(wanted) <= set(re.findall(r"-(\S+)", recipe.replace(" ", "")))


@pytest.fixture
def install(tmp_path):
    """Runs install.sh as a user of a Debian that has no packages, with some commands added."""
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    shutil.copy(ROOT / "environment.yml", tmp_path)
    (folder := tmp_path / "bin").mkdir()
    for name in ("sh", "sed", "grep", "cat", "uname"):
        (folder / name).symlink_to(shutil.which(name))

    def run(**commands):
        commands = {"id": "echo 1000", "apt-get": "exit 9", "apt-cache": ":", **commands}
        for name, text in commands.items():
            (folder / name).write_text(f"#!/bin/sh\n{text}\n")
            (folder / name).chmod(0o755)
        variables = {"PATH": os.fspath(folder), "PYTHON": sys.executable}
        pipes = {"stdin": subprocess.DEVNULL, "capture_output": True, "text": True}
        return subprocess.run(["sh", "scripts/install.sh"], cwd=tmp_path, env=variables, **pipes)

    return run


@linux_only
@pytest.mark.parametrize("commands", [{}, {"sudo": "exit 1"}])
def test_without_root_or_conda_it_says_what_to_do(install, commands):
    done = install(**commands)
    assert done.returncode == 1
    assert "micromamba" in done.stderr and "apt-get install -y libflint-arb-dev" in done.stderr


@linux_only
@pytest.mark.parametrize("tool", ["micromamba", "mamba", "conda"])
def test_without_root_it_turns_to_conda_forge(install, tool):
    done = install(**{tool: 'echo "asked: $*"; exit 7'})
    assert done.returncode == 7
    assert re.search(r"asked: create .*--channel conda-forge .*libflint>=3 .*pari\n", done.stdout)
