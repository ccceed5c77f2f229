"""A file or folder that another NFS client replaced is looked up again."""

import errno
import os
from pathlib import Path

import pytest

import weilcore
from weilcore._storage import stale

CELLS = [{"N": 2, "L": 3}, {"N": 2, "cutoff": 13}]
CALLS = [(Path, name) for name in ("stat", "read_bytes", "open", "mkdir", "replace", "glob")]
CALLS.append((os, "listdir"))


@pytest.fixture
def go_stale(monkeypatch, tmp_path):
    """Makes a call fail `times` times for each path in the folder, and lists the failures."""
    monkeypatch.setattr(stale.time, "sleep", lambda seconds: None)

    def install(owner, name, times):
        real, failures = getattr(owner, name), []

        def flaky(path, *arguments, **options):
            key = "draft" if str(path).endswith("-draft") else str(path)
            if str(path).startswith(str(tmp_path)) and failures.count(key) < times:
                failures.append(key)
                raise OSError(errno.ESTALE, os.strerror(errno.ESTALE))
            return real(path, *arguments, **options)

        monkeypatch.setattr(owner, name, flaky)
        return failures

    return install


@pytest.mark.parametrize(("owner", "name"), CALLS)
def test_a_sweep_goes_on(owner, name, go_stale, tmp_path, gathered, bits, caplog):
    first = weilcore.sweep(CELLS, digits=10, checkpoint=tmp_path)
    gathered.clear()
    failures = go_stale(owner, name, times=2)
    assert bits(weilcore.sweep(CELLS, digits=10, checkpoint=tmp_path)) == bits(first)
    weilcore.sweep(CELLS, digits=5, checkpoint=tmp_path)  # reads the ranges, and writes
    assert failures and not gathered and not caplog.messages
    failures.clear()
    assert len(weilcore.load(tmp_path)) == 4


def test_a_handle_that_stays_stale_is_named_and_is_not_taken_for_damage(go_stale, tmp_path):
    weilcore.sweep(CELLS[:1], digits=5, checkpoint=tmp_path)
    (path,) = tmp_path.glob("cells/*")
    go_stale(Path, "read_bytes", times=99)
    with pytest.raises(OSError, match=path.name) as caught:
        weilcore.sweep(CELLS[:1], digits=5, checkpoint=tmp_path)
    assert caught.value.errno == errno.ESTALE and path.exists()
