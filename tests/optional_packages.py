"""With --skip-absent, a test that fails for want of an optional package is skipped.

Wheels are tested with few packages, since some have no wheels for the newest Python. Without the
flag such a test fails, so that a full run cannot lose tests unnoticed.
"""

import importlib.util
import re

import pytest

GEO_EXTRA = ["pyogrio", "pyproj", "shapely"]
TOOLS = ["geopandas", "linopy", "odf", "ortools", "osmnx", "pyomo", "pypsa", "pyvrp", "selenium"]
OPTIONAL = {*GEO_EXTRA, *TOOLS}


def pytest_addoption(parser):
    parser.addoption(
        "--skip-absent", action="store_true", help="skip tests that need an absent optional package"
    )


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return skipped_if_excused((yield), collector)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return skipped_if_excused((yield), item)


def skipped_if_excused(report, node):
    if report.failed and node.config.getoption("skip_absent"):
        # The message is read as text, since it may come from another process.
        errors = "\n".join(re.findall(r"(?m)^E .*", report.longreprtext))
        if absent := absent_packages(errors + report.capstderr):
            report.outcome = "skipped"
            report.longrepr = (str(node.path), 0, f"needs {', '.join(absent)}")
    return report


def absent_packages(message):
    named = set(re.findall(r"No module named '(\w+)", message))
    if "needs the geo extra" in message:
        named.update(GEO_EXTRA)
    return sorted(name for name in named & OPTIONAL if not importlib.util.find_spec(name))
