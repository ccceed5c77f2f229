import json
import pickle

import pytest

from weilcore._arithmetic.primes.prime_powers import PrimePowers
from weilcore._cli.main import main
from weilcore._storage.envelope import checksum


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
