"""Every instruction set, hash seed and CPU gives the same text."""

import os
import platform
import shutil
import subprocess
import sys

import pytest

SCRIPT = """
import divsol
from divsol import instances
from divsol.cli.demo import river_town

print(divsol.simd())
words = divsol.SetPacking([set(map(str, cells)) for cells in instances.rectangles(9, 70).sets])
pool = divsol.Pool([{f"{bit}:{n >> bit & 1}" for bit in range(7)} for n in range(128)], [1] * 128)
options = dict(n=SAMPLES, k=6, max_gap=0.3, refine=True, refine_tries=SAMPLES)
for problem in (instances.tsp(60), instances.unit_disk(80), river_town(), words, pool):
    for criterion in ("sp", "avg"):
        result = divsol.solve(problem, criterion=criterion, **options)
        print(result.to_dict(), result)
"""


def run(samples, *prefix, **variables):
    command = [*prefix, sys.executable, "-c", SCRIPT.replace("SAMPLES", str(samples))]
    environment = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DIVSOL_SIMD", "OPENBLAS_CORETYPE")
    }
    return subprocess.run(
        command, env=environment | variables, text=True, stdout=subprocess.PIPE, check=True
    ).stdout.split("\n", 1)


def test_instruction_sets_and_hash_seeds_agree():
    names = ["baseline", "avx2", "avx512"]
    runs = [run(600, DIVSOL_SIMD=name, PYTHONHASHSEED=str(seed)) for seed, name in enumerate(names)]
    assert all(names.index(used) <= cap for cap, (used, _) in enumerate(runs))
    assert runs[0][1] == runs[1][1] == runs[2][1]


@pytest.mark.skipif(
    platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"),
    reason="needs qemu-user on x86-64",
)
@pytest.mark.parametrize(("cpu", "kernels"), [("Nehalem", "baseline"), ("Haswell", "avx2")])
def test_an_old_cpu_agrees(cpu, kernels):
    assert run(40, "qemu-x86_64", "-cpu", cpu) == [kernels, run(40)[1]]


def test_an_unknown_cap_is_an_error():
    outcome = subprocess.run(
        [sys.executable, "-c", "import divsol; divsol.simd()"],
        env=os.environ | {"DIVSOL_SIMD": "sse9"},
        capture_output=True,
        text=True,
    )
    assert "InputError: DIVSOL_SIMD must be" in outcome.stderr
