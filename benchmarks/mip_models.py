"""Random models about ten times the size of the usual ones. Each names its binaries pick_*."""

from collections.abc import Callable
from itertools import pairwise, product
from pathlib import Path

import highspy
import numpy as np


def reserve(highs: highspy.Highs, rng: np.random.Generator) -> None:
    """The cheapest of 5,000 sites that hold 30% of each of 15 species."""
    costs = rng.integers(10, 38, 5000).tolist()
    sites = [highs.addBinary(cost, f"pick_{at}") for at, cost in enumerate(costs)]
    for amounts in rng.integers(1, 20, (15, 5000)) * (rng.random((15, 5000)) < 0.45):
        held = highs.qsum(int(amounts[at]) * sites[at] for at in np.flatnonzero(amounts))
        highs.addConstr(held >= int(0.3 * amounts.sum()))


def cflp(highs: highspy.Highs, rng: np.random.Generator) -> None:
    """Capacitated facility location, with 100 sites and 300 customers."""
    places, homes, demands = rng.random((100, 2)), rng.random((300, 2)), rng.integers(5, 36, 300)
    miles = np.linalg.norm(places[:, None] - homes, axis=2)
    shares = []
    for at in range(100):
        is_open = highs.addBinary(float(rng.integers(600, 1100)), f"pick_{at}")
        shares.append([highs.addVariable(0, 1, cost) for cost in 10 * miles[at] * demands])
        served = highs.qsum(int(d) * x for d, x in zip(demands, shares[at], strict=True))
        highs.addConstr(served <= int(rng.integers(200, 400)) * is_open)
        highs.addConstrs(x <= is_open for x in shares[at])
    highs.addConstrs(highs.qsum(column) == 1 for column in zip(*shares, strict=True))


def uc(highs: highspy.Highs, rng: np.random.Generator) -> None:
    """Unit commitment, with 100 units over 24 hours and least times up of three hours."""
    sizes, outputs = rng.uniform(50, 400, 100), []
    for unit, size in enumerate(sizes.tolist()):
        idle, fuel, ignition = size * rng.uniform(2, 5), rng.uniform(15, 40), size * 6
        on = [highs.addBinary(idle, f"pick_{unit}_{hour}") for hour in range(24)]
        starts = [highs.addVariable(0, 1, ignition) for _ in on]
        outputs.append([highs.addVariable(0, size, fuel) for _ in on])
        for hour, power in enumerate(outputs[-1]):
            highs.addConstrs([power <= size * on[hour], power >= 0.35 * size * on[hour]])
            highs.addConstr(starts[hour] >= on[hour] - on[hour - 1])
            highs.addConstr(highs.qsum(starts[hour - back] for back in range(3)) <= on[hour])
    for hour, powers in enumerate(zip(*outputs, strict=True)):
        highs.addConstr(highs.qsum(powers) == sizes.sum() * (0.55 - 0.2 * np.cos(hour / 3.82)))


def roster(highs: highspy.Highs, rng: np.random.Generator) -> None:
    """60 staff over 28 days of three shifts, with rest after nights and five days a week."""
    staff, days, wages = range(60), range(28), rng.choice([100, 120, 140], 60)
    work = {
        (who, day, shift): highs.addBinary(
            float(wages[who] * (1.5 if shift == 2 else 1)), f"pick_{who}_{day}_{shift}"
        )
        for who, day, shift in product(staff, days, range(3))
    }
    for day, shift in product(days, range(3)):
        highs.addConstr(highs.qsum(work[who, day, shift] for who in staff) >= (15, 14, 9)[shift])
    for who in staff:
        busy = [highs.qsum(work[who, day, shift] for shift in range(3)) for day in days]
        highs.addConstrs(day <= 1 for day in busy)
        highs.addConstrs(highs.qsum(busy[day : day + 7]) <= 5 for day in range(22))
        highs.addConstrs(work[who, a, 2] + work[who, b, 0] <= 1 for a, b in pairwise(days))


LARGE: dict[str, Callable[[highspy.Highs, np.random.Generator], None]] = {
    f"{build.__name__}-large": build for build in (cflp, uc, reserve, roster)
}


def write(name: str, folder: Path) -> Path:
    highs, path = highspy.Highs(), folder / f"{name}.mps"
    highs.silent()
    LARGE[name](highs, np.random.default_rng(0))
    highs.writeModel(str(path))
    return path
