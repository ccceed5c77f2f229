"""Imports go one way, as docs/architecture.md draws them."""

import ast
import graphlib
from importlib.util import resolve_name
from pathlib import Path

import weilcore

PACKAGE = Path(weilcore.__file__).parent
# Each may import those before it.
ORDER = [
    *("_base", "_native", "_interop", "_arithmetic", "_solvers", "_spectra", "zeroside"),
    *("families", "_storage", "_protocol", "_sweep", "plots", "_entry", "cvs", "_cli"),
    *("_old_paths", "__init__", "__main__"),
]


def imports():
    """{module: the modules of weilcore that it imports at run time}, without the prefix."""
    paths = {
        ".".join(path.relative_to(PACKAGE).with_suffix("").parts): path
        for path in PACKAGE.rglob("*.py*")
        if path.suffix in (".py", ".pyi")
    }
    graph = {}
    for module, path in paths.items():
        tree, package = ast.parse(path.read_text()), f"weilcore.{module}".rpartition(".")[0]
        for node in ast.walk(tree):
            if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
                node.body = []
        graph[module] = set()
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.level:
                source = resolve_name("." * node.level + (node.module or ""), package)
                names = [source, *(f"{source}.{alias.name}" for alias in node.names)]
                graph[module] |= {name.removeprefix("weilcore.") for name in names} & paths.keys()
    return graph


def test_no_layer_imports_a_later_one():
    def rank(module):
        return ORDER.index(module.partition(".")[0])

    edges = [(module, other) for module, others in imports().items() for other in others]
    assert ("_entry", "_spectra.driver") in edges
    assert [(module, other) for module, other in edges if rank(other) > rank(module)] == []


def test_there_is_no_cycle():
    order = list(graphlib.TopologicalSorter(imports()).static_order())  # raises on a cycle
    assert order.index("_base.limits") < order.index("_entry")
