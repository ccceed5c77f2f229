"""A program written against a release keeps working: its surface may grow, and may not change."""

import json
from pathlib import Path

import pytest
from release import surface

RELEASE = json.loads(Path(__file__).with_name("28aae24.json").read_text())


def in_order(some, every):
    return [each for each in every if each in some] == some


def accepts_every_call(old, new):
    """Whether each call that fits the parameters `old` fits `new`, and means the same."""
    public = [p for p in old if not p[0].startswith("_")]
    now = {p[0]: p for p in new}
    if not in_order([p[0] for p in public], now):
        return False
    for name, kind, default in public:
        if now[name][1] != kind or default not in (None, now[name][2]):
            return False
    positional = [p[0] for p in public if p[1] in ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")]
    if list(now)[: len(positional)] != positional:
        return False
    if any(name.startswith("_") and default is None for name, _, default in old):
        return True  # only the library could call it
    added = [p for p in new if p[0] not in {q[0] for q in public}]
    return all(default is not None or kind.startswith("VAR_") for _, kind, default in added)


COMPATIBLE = {
    "parameters": accepts_every_call,
    "bases": lambda old, new: set(old) - {"Generic"} <= set(new),
    "choices": lambda old, new: new is None or (old is not None and set(old) <= set(new)),
    "required": lambda old, new: old or not new,
}


def breaks(released, present):
    found = [f"{name} is gone" for name in released if name not in present]
    for name in released.keys() & present.keys():
        for fact, old in released[name].items():
            new = present[name].get(fact, "nothing")
            if new == "nothing" or not COMPATIBLE.get(fact, lambda x, y: x == y)(old, new):
                found.append(f"{name}, {fact}: {old} became {new}")
    return found


def test_the_names_and_signatures_stand():
    assert breaks(RELEASE["names"], surface.names()) == []


def test_the_commands_and_flags_stand():
    released, present = RELEASE["flags"], surface.flags()
    assert breaks(released, present) == []
    added = [flag for flag in present if flag not in released and flag.split()[0] in released]
    assert [flag for flag in added if present[flag]["required"]] == []


@pytest.fixture(scope="module")
def outputs():
    return surface.outputs()


def test_the_keys_and_columns_stand(outputs):
    released = RELEASE["outputs"]
    gone = [(name, key) for name in released for key in released[name] if key not in outputs[name]]
    assert gone == []
    assert [name for name in released if not in_order(released[name], outputs[name])] == []


@pytest.mark.parametrize(
    ("function", "compatible"),
    [
        (lambda N, L=None, *, count=3: 0, True),
        (lambda N, L=None, more=1, *, other=2, count=3, **rest: 0, True),
        (lambda N=1, L=None, *, count=3: 0, True),
        (lambda N, L=None: 0, False),
        (lambda n, L=None, *, count=3: 0, False),
        (lambda N, L, *, count=3: 0, False),
        (lambda N, L=None, *, count=4: 0, False),
        (lambda N, *, L=None, count=3: 0, False),
        (lambda N, more=1, L=None, *, count=3: 0, False),
        (lambda N, L=None, *, count=3, more: 0, False),
    ],
)
def test_a_signature_may_only_grow(function, compatible):
    old = {"f": {"parameters": surface.parameters(lambda N, L=None, *, count=3: 0)}}
    assert (breaks(old, {"f": {"parameters": surface.parameters(function)}}) == []) == compatible


def test_a_flag_may_only_grow():
    old = {"--form": {"choices": ["a", "b"], "default": "'a'"}}
    assert not breaks(old, {"--form": {"choices": ["a", "c", "b"], "default": "'a'"}, "-x": {}})
    assert breaks(old, {"--form": {"choices": ["a"], "default": "'a'"}})
    assert breaks(old, {"--form": {"choices": ["a", "b"], "default": "'b'"}})
    assert breaks(old, {})
