"""Takes the trees to compare, and prints what each benchmark measured beside its time."""

import pytest
from comparison import statistic, trees

_figures = {}
_TREES = pytest.StashKey()


def pytest_addoption(parser):
    group = parser.getgroup("comparison with a base")
    group.addoption("--base", help="a commit, or the folder of a built source tree")
    group.addoption("--tree", default=str(trees.ROOT), help="likewise, what to compare with it")
    group.addoption("--slowdown", type=float, help="the threshold, in percent")


def pytest_configure(config):
    if config.getoption("base", None):
        try:
            config.stash[_TREES] = [trees.built(config.getoption(x)) for x in ("tree", "base")]
        except ValueError as error:
            raise pytest.UsageError(error) from None


def pytest_ignore_collect(collection_path, config):
    return collection_path.name == "comparison" or None  # unless it is asked for by name


@pytest.fixture(scope="session")
def compared_trees(pytestconfig):
    if _TREES not in pytestconfig.stash:
        pytest.exit("the comparison needs --base", pytest.ExitCode.USAGE_ERROR)
    return pytestconfig.stash[_TREES]


@pytest.fixture
def threshold(pytestconfig):
    percent = pytestconfig.getoption("slowdown")
    return statistic.THRESHOLD if percent is None else 1 + percent / 100


@pytest.fixture(autouse=True)
def _keep_figures(request, benchmark):
    yield
    if benchmark.extra_info:
        # A key that starts with an underscore is for the saved record alone.
        _figures[request.node.name] = {k: v for k, v in benchmark.extra_info.items() if k[0] != "_"}


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("figures, with baselines from the same run")
    for name, figures in _figures.items():
        shown = (
            f"{k} = {v:.3g}" if isinstance(v, float) else f"{k} = {v}" for k, v in figures.items()
        )
        terminalreporter.line(f"{name}: {', '.join(shown)}")
