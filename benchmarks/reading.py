"""The time and memory that reading large files takes.

To compare with another version, name its interpreter in DIVSOL_OTHER_PYTHON.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from common import heading, row, run_parts

# Each read has a process of its own, whose peak Linux reports.
_READ = """
import sys, time, warnings, divsol
warnings.simplefilter("ignore")
started = time.process_time()
try:
    divsol.read(sys.argv[1], **eval(sys.argv[2]))
    end = "read"
except divsol.InputError:
    end = "refused"
peak = open("/proc/self/status").read().split("VmHWM:")[1].split()[0]
print(f"{end} in {time.process_time() - started:.2f} s, {int(peak) * 1024 / 1e6:,.0f} MB")
"""


def compare(title: str, name: str, write: Callable[[TextIO], None], **options: Any) -> None:
    pythons = [sys.executable, *filter(None, [os.environ.get("DIVSOL_OTHER_PYTHON")])]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        with path.open("w") as stream:
            write(stream)
        commands = ([python, "-c", _READ, str(path), repr(options)] for python in pythons)
        cells = [subprocess.check_output(command, text=True).strip() for command in commands]
        print(row(title, f"{path.stat().st_size / 1e6:,.0f} MB", *cells), flush=True)


def edge_table(prefix: str) -> Callable[[TextIO], None]:
    """A square grid of streets with a million edges."""

    def write(stream: TextIO) -> None:
        side, rng = 708, np.random.default_rng(0)
        nodes = np.arange(side * side).reshape(side, side)
        tails = np.append(nodes[:, :-1], nodes[:-1])[: 10**6].tolist()
        heads = np.append(nodes[:, 1:], nodes[1:])[: 10**6].tolist()
        stream.write("from,to,length\n")
        for tail, head, length in zip(tails, heads, rng.uniform(10, 500, 10**6), strict=True):
            stream.write(f"{prefix}{tail},{prefix}{head},{length:.3f}\n")

    return write


def matrix_rows(stream: TextIO, size: int, gap: str, *, is_labelled: bool = False) -> None:
    """Distances of up to five digits. Each row is the one above it, shifted."""
    cells = list(map(str, np.random.default_rng(0).integers(1, 10**5, size)))
    for at in range(size):
        label = [f"c{at}"] * is_labelled
        stream.write(gap.join([*label, *cells[size - at :], *cells[: size - at]]) + "\n")


def tsplib_matrix(size: int) -> Callable[[TextIO], None]:
    def write(stream: TextIO) -> None:
        stream.write(f"TYPE: ATSP\nDIMENSION: {size}\nEDGE_WEIGHT_TYPE: EXPLICIT\n")
        stream.write("EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n")
        matrix_rows(stream, size, " ")

    return write


def edges() -> None:
    compare("A million edges", "edges.csv", edge_table(""), source=0, target=1)
    compare("The same with ids as text", "edges.csv", edge_table("n"), source="n0", target="n1")


def matrices() -> None:
    def table(stream: TextIO) -> None:
        stream.write("".join(f",c{at}" for at in range(2000)) + "\n")
        matrix_rows(stream, 2000, ",", is_labelled=True)

    compare("TSPLIB matrix, 2,000 cities", "a.atsp", tsplib_matrix(2000))
    compare("CSV matrix, 2,000 cities", "a.csv", table)


def oversized() -> None:
    def write(stream: TextIO) -> None:
        stream.write("x,y\n" + "123.456,789.012\n" * 3_000_000)

    compare("Three million points", "a.csv", write)


def largest() -> None:
    os.environ.pop("DIVSOL_OTHER_PYTHON", None)  # an older version may need 10 GB
    compare("TSPLIB matrix, 10,000 cities", "a.atsp", tsplib_matrix(10_000))


if __name__ == "__main__":
    others = ["The other version"] * ("DIVSOL_OTHER_PYTHON" in os.environ)
    print(heading("File", "Size", "CPU time and peak memory", *others))
    run_parts([edges, matrices, oversized, largest], sys.argv[1:])
