"""The examples in docstrings use the package under its usual short name."""

import pytest

import rauzy_helpers


@pytest.fixture(autouse=True)
def _short_name(doctest_namespace):
    doctest_namespace["rh"] = rauzy_helpers


def pytest_collectstart(collector):
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("stderr",)  # a slow machine shows progress bars there
