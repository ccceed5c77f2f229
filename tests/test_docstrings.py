"""Every public function, class and method has a docstring with an example, and it runs."""

import doctest
import inspect
import pkgutil
import pydoc
from functools import cached_property
from importlib import import_module

import pytest

import weilcore


def public_modules(module=weilcore):
    yield module
    for found in pkgutil.iter_modules(getattr(module, "__path__", [])):
        if not found.name.startswith("_"):
            yield from public_modules(import_module(f"{module.__name__}.{found.name}"))


def is_ours(value):
    return callable(value) and getattr(value, "__module__", "").startswith("weilcore")


def public_surface():
    """{name: the function, class or property}, each once, with inherited members."""
    found = {}
    for module in public_modules():
        for name in module.__all__:
            if is_ours(value := getattr(module, name)):
                found.setdefault(value, f"{module.__name__}.{name}")
    for owner, path in list(found.items()):
        for base in filter(is_ours, getattr(owner, "__mro__", ())):
            for name, member in vars(base).items():
                member = getattr(member, "__func__", member)
                if not name.startswith("_") and is_ours(function_of(member)):
                    found.setdefault(member, f"{path}.{name}")
    return {name: value for value, name in found.items()}


def function_of(member):
    if isinstance(member, property):
        return member.fget
    return member.func if isinstance(member, cached_property) else member


SURFACE = public_surface()


def test_the_walk_reaches_methods_properties_and_inner_modules():
    expected = ["spectrum", "WeilMatrix.pencil", "Pencil.G", "zeroside.ZeroSide.matrix"]
    assert {f"weilcore.{name}" for name in expected} <= SURFACE.keys()
    assert weilcore.cvs.kernels in list(public_modules())


@pytest.mark.parametrize("name", SURFACE)
def test_a_public_name_explains_itself(name):
    value = SURFACE[name]
    source = inspect.getsource(function_of(value))
    assert '"""' in source and value.__doc__, "it has no docstring"
    assert value.__doc__.splitlines()[0] in pydoc.render_doc(value, renderer=pydoc.plaintext)
    # An attribute is shown by the example of its class.
    assert ">>> " in value.__doc__ or function_of(value) is not value, "it has no example"


@pytest.mark.parametrize("module", [*public_modules()], ids=lambda module: module.__name__)
def test_a_public_module_explains_itself(module):
    assert module.__doc__.splitlines()[0] in pydoc.render_doc(module, renderer=pydoc.plaintext)
    assert '"""' in inspect.getsource(module)


def examples():
    for found in pkgutil.walk_packages(weilcore.__path__, "weilcore."):
        spec = found.module_finder.find_spec(found.name)
        if spec.origin.endswith(".py") and ">>> " in spec.loader.get_source(found.name):
            yield from filter(
                lambda test: test.examples, doctest.DocTestFinder().find(import_module(found.name))
            )


@pytest.mark.parametrize("example", [*examples()], ids=lambda test: test.name)
def test_an_example_runs(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    report = []
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    assert not runner.run(example, out=report.append).failed, "".join(report)
