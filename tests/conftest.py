import json
import pickle
import signal

import pytest
from hypothesis import HealthCheck, settings

import weilcore
from weilcore._arithmetic.primes.prime_powers import PrimePowers
from weilcore._cli.main import main
from weilcore._storage.envelope import checksum

pytest.register_assert_rewrite("support")

# A background job ignores Ctrl-C, and the processes that tests interrupt would inherit that.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def gathered(monkeypatch):
    """The (first, last) of every range whose primes this process lists."""
    ranges, between = [], PrimePowers.between

    def recording(first, last, plan, threads):
        ranges.append((first, last))
        return between(first, last, plan, threads)

    monkeypatch.setattr(PrimePowers, "between", recording)
    return ranges


@pytest.fixture
def bits():
    """Everything in a list of spectra, in a form that `==` compares bit for bit."""
    return lambda spectra: [pickle.loads(pickle.dumps(each)).__reduce__()[1] for each in spectra]


@pytest.fixture
def resign():
    """Changes a stored file's fields, and gives it a checksum that matches."""

    def change(path, **fields):
        document = json.loads(path.read_bytes()) | fields
        path.write_text(json.dumps(document | {"sha256": checksum(document)}))

    return change


@pytest.fixture
def command(capsys):
    def run(*arguments):
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def mixed():
    """A plain cell, one whose λ1 is far below the least double, and one that fails."""
    cells = [{"N": 2, "L": "10/3"}, {"N": 180, "cutoff": 200}, {"N": 9, "L": 9, "max_prec": 64}]
    return weilcore.sweep(cells, digits=12)
