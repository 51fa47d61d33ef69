"""Every Python example and divsol command in the manual runs."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import divsol

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted((ROOT / "docs").glob("*.md"))  # the README and the tutorials have their own test


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


def run(folder, *words):
    outcome = subprocess.run([sys.executable, *words], cwd=folder, capture_output=True, text=True)
    assert outcome.returncode == 0, outcome.stderr
    return outcome.stdout


def write_town(path):
    """A street grid as OSMnx saves one."""
    town = nx.MultiDiGraph(crs="epsg:4326")
    for node in range(36):
        town.add_node(node, x=str(8 + node % 6 / 1000), y=str(50 + node // 6 / 1000))
    for (x, y), (p, q) in nx.grid_2d_graph(6, 6).to_directed().edges:
        town.add_edge(x + 6 * y, p + 6 * q, length=str(100 + x * q % 7), name=f"Street {y}")
    nx.write_graphml(town, path)


# A block that imports divsol starts a program, and the blocks after it go on with it.
PROGRAMS = {
    f"{page.stem}-{at}": program
    for page in PAGES
    for at, program in enumerate(
        "".join(
            "\0" * ("import divsol" in block) + block for block in blocks(page, "python")
        ).split("\0")[1:]
    )
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_python_examples(name, write, tmp_path):
    write_town(tmp_path / "town.graphml")
    assert run(tmp_path, write("example.py", PROGRAMS[name])).strip()


def test_command_examples(tmp_path):
    for name, content in re.findall(
        r"`(\w+\.csv)`:\n\n```csv\n(.*?)```", (ROOT / "docs/cli.md").read_text("utf-8"), re.DOTALL
    ):
        (tmp_path / name).write_text(content)
    commands = [
        line
        for page in PAGES
        for block in blocks(page, "sh")
        for line in block.splitlines()
        if line.startswith("divsol ")
    ]
    assert commands
    for command in commands:
        assert run(tmp_path, "-m", *shlex.split(command, comments=True))


def test_links_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_every_public_name_is_on_one_api_page():
    pages = "".join(page.read_text("utf-8") for page in (ROOT / "docs/api").glob("*.md"))
    names = re.findall(r"(?m)^::: divsol\.(\w+)$", pages)
    # A constant has no docstring, so the overview explains it.
    assert sorted([*names, "PAPER"]) == sorted(divsol.__all__)
    assert "`PAPER`" in (ROOT / "docs/api.md").read_text("utf-8")
