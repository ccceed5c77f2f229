"""PARI/GP, run for real where it is installed."""

import shutil
import subprocess

import pytest

needs_gp = pytest.mark.skipif(shutil.which("gp") is None, reason="needs PARI/GP")


def printed(script):
    """The lines that a script prints."""
    command = ["gp", "-q", "-f", "--default", "parisizemax=400M"]
    done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=300)
    assert "***   at" not in done.stderr, done.stderr
    return done.stdout.replace(" E", "e").splitlines()
