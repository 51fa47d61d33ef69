"""Our Table 3, beside the paper's."""

import csv
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from common import heading, row

MEASURES = ("d_min", "d_avg", "d_sp")
REFINED = "SCS-SP-refined"


def read_runs(paths: list[Path]) -> dict[str, dict[str, np.ndarray]]:
    """For each method and column, a value for each instance."""
    runs: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for path in paths:
        for record in csv.DictReader(path.read_text().splitlines()):
            columns = runs[record.pop("method")]
            for name, value in record.items():
                columns[name].append(float(value))
    return {
        method: {name: np.array(values) for name, values in own.items()}
        for method, own in runs.items()
    }


def standard_error(values: np.ndarray) -> float:
    return values.std(ddof=1) / len(values) ** 0.5


def summarise(name: str, runs: dict[str, dict[str, np.ndarray]]) -> list[dict[str, Any]]:
    lines = Path(__file__).with_name("paper_table3.csv").read_text().splitlines()[1:]
    published = {
        record["method"]: record for record in csv.DictReader(lines) if record["class"] == name
    }
    # An instance with a single cluster has no distances to compare.
    has_pairs = runs["MSLS"]["solutions"] > 1
    records = []
    for method, own in runs.items():
        record = {"class": name, "method": method, "instances": has_pairs.sum()}
        for column in ("solutions", *MEASURES, "objective", "seconds"):
            values = own[column][has_pairs]
            if column in MEASURES and method != "MSLS":
                values = 100 * (values / runs["MSLS"][column][has_pairs] - 1)
            record[column] = float(f"{values.mean():.6g}")
            if column in MEASURES:
                record[f"{column}_error"] = float(f"{standard_error(values):.2g}")
            if column != "objective":
                record[f"paper_{column}"] = published.get(method, {}).get(column, "")
        records.append(record)
    return records


def cell(record: dict[str, Any], column: str) -> str:
    error = f" ± {record[f'{column}_error']:g}" if column in MEASURES else ""
    paper = f" ({record[f'paper_{column}']})" if record[f"paper_{column}"] else ""
    return f"{record[column]:.3g}{error}{paper}"


def duel(name: str, runs: dict[str, dict[str, np.ndarray]], endings: tuple[str, ...]) -> str:
    """Refinement's lead over the best NOAH variant on each measure, in points of gain."""
    cells = []
    for measure in MEASURES:
        base = runs["MSLS"][measure]
        gains = {
            method: 100 * own[measure][base > 0] / base[base > 0] for method, own in runs.items()
        }
        rival = max(
            (method for method in gains if method.endswith(endings)),
            key=lambda method: gains[method].mean(),
        )
        lead = gains[REFINED] - gains[rival]
        verdict = "wins" if lead.mean() > 0 else "loses"
        if abs(lead.mean()) <= 2 * standard_error(lead):
            verdict = "ties"
        cells.append(f"{verdict}: {lead.mean():+.3g} ± {standard_error(lead):.2g} on {rival}")
    return row(name, *cells)


def write_tables(paths: dict[str, list[Path]], folder: Path) -> str:
    """Write table.csv and table.md, and return the latter."""
    everything, lines, duels = [], [], []
    for name, own in paths.items():
        runs = read_runs(own)
        records = summarise(name, runs)
        everything += records
        lines.append(
            heading(name, "D_min", "D_avg", "D_SP", "Solutions", "Mean objective", "Seconds")
        )
        for record in records:
            cells = [cell(record, column) for column in (*MEASURES, "solutions")]
            lines.append(
                row(record["method"], *cells, f"{record['objective']:.4g}", cell(record, "seconds"))
            )
        if "NOAH-SP-R" in runs:
            duels.append(duel(name, runs, ("-O", "-T", "-R", "-B")))
        if "NOAH-SP-B" in runs:
            duels.append(duel(f"{name}, same limit on the objective", runs, ("-B",)))
    text = (
        "\n".join(
            [*lines, heading("Refinement against the best NOAH", "D_min", "D_avg", "D_SP"), *duels]
        ).strip()
        + "\n"
    )
    (folder / "table.md").write_text(text, "utf-8")
    with (folder / "table.csv").open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(everything[0]))
        writer.writeheader()
        writer.writerows(everything)
    return text
