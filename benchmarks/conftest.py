"""Prints, after pytest-benchmark's own table, what each benchmark measured beside its time."""

import pytest

_figures = {}


@pytest.fixture(autouse=True)
def _keep_figures(request, benchmark):
    yield
    if benchmark.extra_info:
        _figures[request.node.name] = benchmark.extra_info


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("figures, with baselines from the same run")
    for name, figures in _figures.items():
        shown = (
            f"{k} = {v:.3g}" if isinstance(v, float) else f"{k} = {v}" for k, v in figures.items()
        )
        terminalreporter.line(f"{name}: {', '.join(shown)}")
