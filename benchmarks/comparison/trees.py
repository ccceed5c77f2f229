"""Finds the built source tree that a folder or a commit names."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[2]
CACHE = ROOT / ".benchmarks" / "builds"


def _git(*arguments):
    done = subprocess.run(["git", "-C", ROOT, *arguments], capture_output=True)
    if done.returncode:
        raise ValueError(done.stderr.decode().strip())
    return done.stdout


def built(name):
    """A folder is taken as it is. A commit is built in place, once for each version of Python."""
    if Path(name, "src", "weilcore").is_dir():
        return Path(name).resolve()
    try:
        commit = _git("rev-parse", "--verify", f"{name}^{{commit}}").decode().strip()
    except (ValueError, OSError) as error:
        raise ValueError(
            f"{name} is neither a source tree of weilcore nor a commit of this clone ({error})"
        ) from None
    tree = CACHE / f"{commit[:12]}-{sysconfig.get_config_var('SOABI')}"
    if not (tree / "finished").exists():
        _build(commit, tree)
    return tree


def _build(commit, tree):
    print(f"Building {commit[:12]} in {tree}", file=sys.stderr, flush=True)
    shutil.rmtree(tree, ignore_errors=True)  # what an interrupted build left
    tree.mkdir(parents=True)
    subprocess.run(["tar", "-x"], input=_git("archive", commit), cwd=tree, check=True)
    with open(tree / "build.log", "w") as log:
        command = [sys.executable, "setup.py", "build_ext", "--inplace"]
        environment = {name: x for name, x in os.environ.items() if name != "PYTHONPATH"}
        failed = subprocess.call(command, cwd=tree, env=environment, stdout=log, stderr=log)
    if failed:
        raise ValueError(f"{commit[:12]} did not build: see {tree / 'build.log'}")
    shutil.rmtree(tree / "build")
    (tree / "finished").touch()
