"""Run the README and the tutorials, and write what they print and draw into the manual.

A `console` block holds commands after "$ ", each followed by its output. A `python` block's output
is the `text` block right after it. A page's blocks share their variables and one folder, which
starts with the tutorials' data. A picture that a page saves and shows is kept in docs/images.
"""

import contextlib
import io
import re
import shlex
import shutil
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from PIL import Image

from divsol import cli

ROOT = Path(__file__).resolve().parents[2]
TUTORIALS, IMAGES = ROOT / "docs/tutorials", ROOT / "docs/images"
PAGES = [ROOT / "README.md", *sorted(TUTORIALS.glob("*.md"))]
PICTURE_SIZE, PICTURE_COLOURS = (1100, 1100), 128

BLOCK = re.compile(
    r"^```console\n(?P<session>.*?)^```\n"
    r"|^```python\n(?P<code>.*?)^```\n(?:\n```text\n.*?^```\n)?",
    re.DOTALL | re.MULTILINE,
)


def rerun(page: Path, folder: Path) -> str:
    """The page, with the output that its blocks give now. Their files stay in the folder."""
    shutil.copytree(TUTORIALS, folder, ignore=shutil.ignore_patterns("*.md"), dirs_exist_ok=True)
    variables: dict[str, Any] = {}

    def run(block: re.Match[str]) -> str:
        if block["session"]:
            commands = re.findall(r"(?m)^\$ (.*)", block["session"])
            return "```console\n" + "".join(f"$ {c}\n{_command(c)}" for c in commands) + "```\n"
        with _printed() as output:
            exec(compile(block["code"], page.name, "exec"), variables)
        shown = f"\n```text\n{output.getvalue()}```\n" if output.getvalue() else ""
        return f"```python\n{block['code']}```\n{shown}"

    with contextlib.chdir(folder):
        text = BLOCK.sub(run, page.read_text("utf-8"))
    plt.close("all")
    return text


def pictures(page: Path) -> list[str]:
    """The names of the pictures that the page both saves and shows."""
    text = page.read_text("utf-8")
    code = "".join(block[0] for block in BLOCK.finditer(text))
    return [name for name in re.findall(r"images/([\w-]+\.png)\)", text) if name in code]


def _command(line: str) -> str:
    match shlex.split(line):
        case ["head", count, name]:
            return "".join(Path(name).read_text("utf-8").splitlines(True)[: -int(count)])
        case ["divsol", *arguments]:
            with _printed() as output:
                status = cli.main(arguments)
            if status == 0:
                return output.getvalue()
            raise RuntimeError(f"{line}\n{output.getvalue()}")
    raise ValueError(f"only divsol and head can be run, not: {line}")


@contextlib.contextmanager
def _printed() -> Iterator[io.StringIO]:
    """Output and warnings, in the order in which a terminal shows them."""
    output = io.StringIO()
    with (
        contextlib.redirect_stdout(output),
        contextlib.redirect_stderr(output),
        warnings.catch_warnings(),
    ):
        # Other libraries' notices come and go with their versions.
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda message, *_: print(f"UserWarning: {message}")
        yield output


def _shrunk(picture: Image.Image) -> Image.Image:
    picture.thumbnail(PICTURE_SIZE)
    small = picture.convert("RGB").quantize(PICTURE_COLOURS, Image.Quantize.FASTOCTREE)
    # Quantising leaves the background a shade off white.
    small.putpalette([255 if level > 252 else level for level in small.getpalette()])
    return small


def main() -> None:
    for page in PAGES:
        with tempfile.TemporaryDirectory() as folder:
            page.write_text(rerun(page, Path(folder)), "utf-8")
            for name in pictures(page):
                _shrunk(Image.open(Path(folder, name))).save(IMAGES / name, optimize=True)
        print(page.relative_to(ROOT))


if __name__ == "__main__":
    main()
