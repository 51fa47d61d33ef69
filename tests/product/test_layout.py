"""The rules of the layout that import-linter and ruff cannot see."""

import ast
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import divsol

ROOT = Path(__file__).resolve().parents[2]
CORE_LAYERS = ["", "problems", "cluster", "select", "refine"]  # kernels are in the lowest


def test_the_core_includes_only_from_below_and_no_problem_includes_another():
    def place(path):
        folders = [part for part in Path(path).parts[:-1] if part != "kernels"]
        return CORE_LAYERS.index(folders[0] if folders else ""), folders[1:]

    core = ROOT / "cpp/divsol"
    for file in core.rglob("*.?pp"):
        layer, problem = place(file.relative_to(core))
        text = file.read_text("utf-8")
        assert "pybind11" not in text, file
        for header in re.findall(r'#include "divsol/(.*)"', text):
            other_layer, other_problem = place(header)
            assert other_layer <= layer, (file, header)
            assert other_problem in ([], problem) or file.stem == "instances", (file, header)


def test_no_import_of_our_own_hides_in_a_function():
    for file in (ROOT / "python").rglob("*.py"):
        for function in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(function, ast.FunctionDef):
                imports = (
                    n for n in ast.walk(function) if isinstance(n, ast.Import | ast.ImportFrom)
                )
                assert not any("divsol" in ast.unparse(node) for node in imports), file


def test_only_the_extension_is_imported_through_the_top():
    for file in (ROOT / "python/divsol").glob("_*/**/*.py"):
        lines = re.findall(
            r"^(?:from divsol import .*|import divsol.*)", file.read_text("utf-8"), re.MULTILINE
        )
        assert set(lines) <= {"from divsol import _core"}, file


def test_the_extras_for_developers_match_their_groups():
    config = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    for name in ("test", "bench", "lint"):
        assert config["project"]["optional-dependencies"][name] == config["dependency-groups"][name]


def test_a_problem_type_takes_one_folder_and_one_line(tmp_path):
    package = shutil.copytree(ROOT / "python/divsol", tmp_path / "divsol")
    shutil.copy(divsol._core.__file__, package)
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    (package / "_problems/team").mkdir()
    (package / "_problems/team/__init__.py").write_text(
        re.search(r"```py\n(.*?)```", page, re.DOTALL)[1]
    )
    registry = package / "_problems/registry.py"
    registry.write_text(registry.read_text().replace("FOLDERS = (", 'FOLDERS = ("team", '))
    (tmp_path / "staff.team").write_text("ann bob cy dee eve fay\n")

    def run(line):
        # Without site, an editable install cannot take the copy's place.
        code = f"import sys; sys.path += {sys.path!r}; import divsol.__main__"
        command = [sys.executable, "-S", "-c", code, *line.split()]
        return subprocess.check_output(command, cwd=tmp_path, text=True)

    printed = run("solve staff.team --size 2 -k 3 --forbid ann --save staff.divsol")
    assert printed.startswith("3 options for teams of 2")
    assert run("show staff.divsol") == printed
