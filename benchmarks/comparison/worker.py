"""A process that imports weilcore from one tree, and times a workload whenever it is asked."""

import gc
import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path


class WorkloadError(Exception):
    """The workload raised an exception. A worker that dies raises RuntimeError instead."""


class Worker:
    def __init__(self, tree):
        self.tree = tree
        self._start()

    def _start(self):
        paths = os.pathsep.join(map(str, [self.tree / "src", Path(__file__).parents[1]]))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "comparison.worker", self.tree],
            env=os.environ | {"PYTHONPATH": paths, "OMP_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self._answer()

    def _answer(self):
        line = self._process.stdout.readline()
        if not line:
            self.close()
            raise RuntimeError(f"the worker for {self.tree} died; is that tree built?")
        return json.loads(line)

    def seconds(self, name):
        """The wall time of one call."""
        if self._process.returncode is not None:
            self._start()  # an earlier workload killed it
        print(name, file=self._process.stdin, flush=True)
        answer = self._answer()
        if isinstance(answer, str):
            raise WorkloadError(answer)
        return answer

    def restart(self):
        self.close()
        self._start()

    def close(self):
        """The end of its input lets the worker clean up and leave."""
        with suppress(BrokenPipeError):
            self._process.stdin.close()
        try:
            self._process.wait(timeout=5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._process.stdout.close()


@contextmanager
def _cores(count):
    """Both workers take the same cores, since those of a virtual machine differ in speed."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[-count:])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def _serve(tree):
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever a workload prints is no answer

    from comparison.workloads import WORKLOADS

    import weilcore

    if not Path(weilcore.__file__).is_relative_to(tree / "src"):
        raise SystemExit(f"weilcore came from {weilcore.__file__}, not from {tree}")
    print("null", file=answers, flush=True)
    calls = {}
    for name in map(str.strip, sys.stdin):
        prepare, cores = WORKLOADS[name]
        try:
            with _cores(cores):
                if name not in calls:
                    calls[name] = prepare()
                    calls[name]()  # fills Arb's caches, and finishes lazy imports
                    gc.collect()
                start = time.perf_counter()
                calls[name]()
                answer = time.perf_counter() - start
        except Exception as error:
            answer = f"{type(error).__name__}: {error}"
        print(json.dumps(answer), file=answers, flush=True)


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
