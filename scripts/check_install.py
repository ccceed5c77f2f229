"""Installs weilcore from an sdist and from a git URL, each into an empty environment outside the
checkout, and runs the paper's example there. It needs `build`, and starts in the checkout.
The argument `sdist` or `git` picks one of the two.
"""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

MU_1 = "14.13472514173469379045725198"
TYPE_FILES = ("py.typed", "_native/_kernel.pyi", "_native/limbs.pyi")


def run(*command: str | Path) -> str:
    """The command's output. However this ends, none of the command's processes are left."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as job:
        try:
            output, _ = job.communicate()
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(job.pid, signal.SIGKILL)
    if job.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{output}")
    return output


def check(environment: Path, source: str | Path) -> None:
    run(sys.executable, "-m", "venv", environment)
    run(environment / "bin/pip", "install", "--no-compile", "--no-cache-dir", source)
    if MU_1 not in (output := run(environment / "bin/weilcore", "spectrum", "-N13", "-L13")):
        raise SystemExit(f"The paper's example gave:\n{output}")
    package = next(environment.glob("lib/python*/site-packages/weilcore"))
    if missing := [name for name in TYPE_FILES if not (package / name).exists()]:
        raise SystemExit(f"The install from {source} lacks {', '.join(missing)}.")
    print(f"Installed from {environment.name}: it runs.", flush=True)


if __name__ == "__main__":
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, lambda number, _: sys.exit(128 + number))
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory(prefix="weilcore-install-") as scratch:
        os.environ["TMPDIR"] = scratch  # so that what a killed pip leaves goes too
        if sys.argv[1:] != ["git"]:
            run(sys.executable, "-m", "build", "--sdist", "--outdir", scratch)
            check(Path(scratch, "sdist"), next(Path(scratch).glob("*.tar.gz")))
        if sys.argv[1:] != ["sdist"]:
            check(Path(scratch, "git"), f"git+{Path.cwd().as_uri()}")
