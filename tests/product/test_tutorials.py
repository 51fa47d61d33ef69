"""The README and the tutorials print what they show."""

import importlib.metadata
import platform
import re
import runpy
from pathlib import Path

import pytest

transcripts = runpy.run_path(str(Path(__file__).resolve().parents[2] / "docs/tools/transcripts.py"))
rerun, pictures = transcripts["rerun"], transcripts["pictures"]

# A seed repeats a result only on one platform, and with one version of any other solver.
SHOWN_ON = ("Linux", "x86_64")
SHOWN_WITH = {"model": ("highspy", "1.16.1"), "heuristic": ("pyvrp", "0.14.1")}


def is_repeatable(page):
    solver, version = SHOWN_WITH.get(page.stem, (None, None))
    return (platform.system(), platform.machine()) == SHOWN_ON and (
        not solver or importlib.metadata.version(solver) == version
    )


def outline(text):
    """Each summary's headline and the numbers of its rows, which no luck in a search changes."""
    return re.findall(r"(?m)^```\w*|^\d+ options? .*|^ *\d+(?=  )", text)


@pytest.mark.parametrize("page", transcripts["PAGES"], ids=lambda page: page.stem)
def test_a_page_prints_and_draws_what_it_shows(page, tmp_path):
    shown, printed = page.read_text("utf-8"), rerun(page, tmp_path)
    assert outline(printed) == outline(shown)
    if is_repeatable(page):
        assert printed == shown, "if the change is intended, run 'make tutorials'"
    assert pictures(page) or page.stem == "README"
    assert all((tmp_path / name).stat().st_size for name in pictures(page))


def test_stale_and_missing_output_is_replaced(write, tmp_path):
    code = "```python\nx = 6\n```\n\nThen\n\n```python\nprint(x * 7)\n```\n"
    fresh = f"{code}\n```text\n42\n```\n"
    for text in (code, fresh, fresh.replace("42", "41")):
        assert rerun(write("page.md", text), tmp_path / "run") == fresh
