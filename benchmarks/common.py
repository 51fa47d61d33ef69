"""What the benchmark scripts share."""

import os
import subprocess
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from divsol import instances

T = TypeVar("T")

ROOT = Path(__file__).resolve().parents[1]
EXECUTABLE = Path(os.environ.get("DIVSOL_BENCH", ROOT / "build" / "dev" / "divsol_bench"))
CLASSES: dict[str, Callable[[int], Any]] = {
    "SP-Grid-100": lambda seed: instances.grid(10, seed),
    "SP-Grid-900": lambda seed: instances.grid(30, seed),
    "SP-EUD-100": lambda seed: instances.unit_disk(100, seed),
    "SP-EUD-900": lambda seed: instances.unit_disk(900, seed),
    "TSP-100": lambda seed: instances.tsp(100, seed),
    "TSP-900": lambda seed: instances.tsp(900, seed),
    "SPP-100": lambda seed: instances.rectangles(10, 100, seed),
    "SPP-900": lambda seed: instances.rectangles(30, 900, seed),
}


def data_folder() -> Path:
    folder = Path(os.environ.get("DIVSOL_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        raise SystemExit(f"this benchmark needs the real instances in {folder}, or set DIVSOL_DATA")
    return folder


def bench(*words: object) -> str:
    """What divsol_bench prints."""
    if not EXECUTABLE.exists():
        raise SystemExit(f"{EXECUTABLE} is missing: run 'make native'")
    return subprocess.run(
        [EXECUTABLE, *map(str, words)], check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def timed(
    work: Callable[..., T], *arguments: Any, repeats: int = 1, **options: Any
) -> tuple[float, T]:
    """The least seconds over some repeats, and the result."""
    least = float("inf")
    for _ in range(repeats):
        started = time.perf_counter()
        result = work(*arguments, **options)
        least = min(least, time.perf_counter() - started)
    return least, result


def cpu_timed(work: Callable[..., T], *arguments: Any, **options: Any) -> tuple[float, T]:
    """The CPU seconds of all threads, and the result."""
    started = time.process_time()
    result = work(*arguments, **options)
    return time.process_time() - started, result


def measured(work: Callable[..., T], *arguments: Any) -> tuple[T, float]:
    """The result and the peak memory in GB of work done in a new process."""
    import multiprocessing

    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_with_peak, (work, arguments))


def _with_peak(work: Callable[..., T], arguments: tuple[Any, ...]) -> tuple[T, float]:
    result = work(*arguments)
    # Linux only. getrusage would report the parent's peak if that were higher.
    kilobytes = Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    return result, int(kilobytes) * 1024 / 1e9


def row(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def heading(*cells: str) -> str:
    return "\n" + row(*cells) + "\n" + "|---" * len(cells) + "|"


def run_parts(parts: Iterable[Callable[[], None]], names: list[str]) -> None:
    """Run the parts named on the command line, or all of them."""
    known = {part.__name__: part for part in parts}
    if not set(names) <= set(known):
        raise SystemExit(f"the parts are: {', '.join(known)}")
    for name in names or known:
        known[name]()
