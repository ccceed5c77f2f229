"""Imports go one way, as docs/architecture.md draws them."""

import ast
import graphlib
from importlib.util import resolve_name
from pathlib import Path

import pytest

import weilcore

PACKAGE = Path(weilcore.__file__).parent
# Each may import those before it.
ORDER = [
    *("_base", "_native", "_interop", "lfunctions", "_arithmetic", "_solvers", "_spectra"),
    *("zeroside", "families", "_continuum", "_storage", "_protocol", "_sweep", "plots", "_entry"),
    *("cvs", "_cli", "_old_paths", "__init__", "__main__"),
]


def imports(root=PACKAGE):
    """{module: the modules of weilcore that it imports}, without the prefix.

    Imports inside functions and under TYPE_CHECKING count. So does the `__init__` of each package
    that an import enters from outside, or takes a name from.
    """
    paths = {
        ".".join(path.relative_to(root).with_suffix("").parts): path
        for path in root.rglob("*.py*")
        if path.suffix in (".py", ".pyi")
    }

    def targets(node, package):
        if isinstance(node, ast.Import):
            return [alias.name for alias in node.names]
        if isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            return [f"{source}.{alias.name}" for alias in node.names]
        return []

    def reached(target, module):
        top, *parts = target.split(".")
        for depth in range(len(parts) + 1) if top == "weilcore" else ():
            name, initializer = ".".join(parts[:depth]), ".".join([*parts[:depth], "__init__"])
            inner = ".".join(parts[: depth + 1])
            passes_on = depth < len(parts) and {inner, f"{inner}.__init__"} & paths.keys()
            already_inside = not name or module.startswith(f"{name}.")
            yield name if name in paths or (passes_on and already_inside) else initializer

    return {
        module: paths.keys()
        & {
            other
            for node in ast.walk(ast.parse(path.read_text()))
            for target in targets(node, f"weilcore.{module}".rpartition(".")[0])
            for other in reached(target, module)
        }
        for module, path in paths.items()
    }


def layer(module):
    return module.partition(".")[0]


def test_no_layer_imports_a_later_one():
    graph = imports()
    assert set(map(layer, graph)) <= set(ORDER)
    assert "_spectra.driver" in graph["_entry"]
    rank = {module: ORDER.index(layer(module)) for module in graph}
    assert [(x, y) for x in graph for y in graph[x] if rank[y] > rank[x]] == []


def test_there_is_no_cycle():
    order = list(graphlib.TopologicalSorter(imports()).static_order())  # raises on a cycle
    assert order.index("_base.limits") < order.index("_entry")


def test_only_native_imports_the_kernel():
    importers = {module for module, others in imports().items() if "_native._kernel" in others}
    assert "_native.calls" in importers
    assert {layer(module) for module in importers} == {"_native"}


@pytest.mark.parametrize(
    "back",
    [
        "if TYPE_CHECKING:\n    from .b import B",
        "def f():\n    from . import b",
        "from . import B",
        "from ..q.c import C",
        "import weilcore.p.b",
    ],
)
def test_a_hidden_cycle_is_seen(back, tmp_path):
    def cycle_free(last):
        files = {"p/__init__": "from .b import B", "p/b": "from . import a", "p/a": last}
        for name, text in (files | {"q/__init__": "from ..p.b import B", "q/c": ""}).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / f"{name}.py").write_text(text)
        graphlib.TopologicalSorter(imports(tmp_path)).prepare()

    cycle_free("import math")
    with pytest.raises(graphlib.CycleError):
        cycle_free(back)


def test_the_manual_lists_the_layers_in_order():
    page = (Path(__file__).parents[1] / "docs" / "architecture.md").read_text()
    section = page.partition("## Python")[2].partition("\n## ")[0]
    listed = [line.split("`")[1] for line in section.splitlines() if line.startswith("| `")]
    assert listed == ORDER[: ORDER.index("_old_paths")]
