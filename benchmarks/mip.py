"""Five solutions within 5%, against loops around HiGHS that get the same CPU time.

    mip.py value [MODEL...]     the mean gap at the same least distance
    mip.py spread [MODEL...]    the least distance with refine=True

The opponents are handed the optimum, while divsol's time includes finding it.
"""

import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np

import divsol
import mip_models
import mip_opponents as opponents
from common import data_folder, heading, row

GAP, K, LARGE_SECONDS = 0.05, 5, 20
MODELS = {"cflp": "open_*", "uc": "on_*", "reserve": "site_*", "roster": "work_*"}
MIPLIB = ("p0033", "lseu", "p0201", "p0548", "stein27", "misc03", "egout", "bell5")
# The opponents know binaries alone, so bell5's general integers do not tell solutions apart.
PATTERNS = MODELS | {"bell5": "[cd]*"} | dict.fromkeys(mip_models.LARGE, "pick_*")


class Case:
    """One model, and what divsol makes of it."""

    def __init__(self, name: str, folder: Path, **arguments: Any) -> None:
        if name in mip_models.LARGE:
            self.path, arguments["time_limit"] = mip_models.write(name, folder), LARGE_SECONDS
        else:
            file = f"models/{name}.mps.gz" if name in MODELS else f"mip/{name}.mps"
            self.path = data_folder() / file
        self.problem = divsol.MIP(self.path, variables=PATTERNS.get(name))
        started = time.process_time()
        self.result = divsol.solve(self.problem, k=K, max_gap=GAP, workers=1, **arguments)
        self.seconds = time.process_time() - started

    def loop(self) -> opponents.Loop:
        return opponents.Loop(self.path, self.problem.variables, self.result.best, GAP)


def value(name: str, folder: Path) -> list[str]:
    case = Case(name, folder)
    result = case.result
    found = opponents.cheapest(case.loop(), K, result.diversity.min, case.seconds)
    theirs = f"{np.mean([x.objective / result.reference - 1 for x in found]):.2%}"
    quartiles = np.quantile(result.samples.objectives / result.reference - 1, [0.25, 0.5, 0.75])
    return [
        f"{result.diversity.min:.3f}",
        f"{np.mean(result.gaps):.2%}",
        theirs if len(found) == K else f"found {len(found)}",
        f"{case.seconds:.1f}",
        f"{len(set(result.samples))} of {len(result.samples)}",
        ", ".join(f"{100 * gap:.1f}" for gap in quartiles),
        together(result),
    ]


def together(result: divsol.Result) -> str:
    """How often a sample shares a family with the next, and with any. Walks raise the first."""
    count = len(result.samples)
    if count < 2:
        return ""
    is_shared = np.zeros((count, count), bool)
    for cluster in result.clusters:
        is_shared[np.ix_(cluster.members, cluster.members)] = True
    return f"{is_shared.diagonal(1).mean():.0%}, {is_shared[np.triu_indices(count, 1)].mean():.0%}"


def spread(name: str, folder: Path) -> list[str]:
    case = Case(name, folder, refine=True)
    cells = [f"{case.result.diversity.min:.3f}"]
    for search in (
        opponents.hop_skip_jump,
        opponents.greatest_hamming,
        opponents.random_objectives,
    ):
        pool = divsol.Pool(search(case.loop(), K, case.seconds))
        widest = divsol.solve(pool, k=K, criterion="min")
        count = len(widest.solutions)
        cells.append(f"{widest.diversity.min:.3f}" if count == K else f"found {count}")
    return [*cells, f"{case.seconds:.1f}"]


PARTS = {
    "value": (
        value,
        (
            "Least distance",
            "Mean gap",
            "Re-solving",
            "CPU s",
            "Distinct samples",
            "Gap quartiles",
            "Same family: next, any",
        ),
    ),
    "spread": (
        spread,
        ("divsol", "Hop-skip-jump", "Greatest Hamming", "Random objectives", "CPU s"),
    ),
}

if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    for part in sys.argv[1:2] or PARTS:
        if part not in PARTS:
            raise SystemExit(__doc__)
        measure, titles = PARTS[part]
        print(heading("Model", *titles))
        for name in sys.argv[2:] or [*MODELS, *MIPLIB, *mip_models.LARGE]:
            with tempfile.TemporaryDirectory() as folder:
                print(row(name, *measure(name, Path(folder))), flush=True)
