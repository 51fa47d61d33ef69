"""The short table that a result prints."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from divsol._base.labels import as_typed
from divsol._method.outcome import Outcome
from divsol._problems.contract.definition import Definition

COLUMNS = ("#", "objective", "gap", "cluster", "size", "what sets it apart")
MAX_NAME = 32
MAX_ROWS = 50
STATUS_NOTES = {
    "time_limit": "The time limit stopped the search early.",
    "exhausted": "Few draws met the bound and the conditions, so sampling stopped early.",
}


def printable(text: str, limit: int | None = None) -> str:
    """A user's text on one line, without control characters."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text if limit is None or len(text) <= limit else text[: limit - 1] + "…"


def number(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:,.6g}"


def percent(gap: float | None) -> str:
    return "-" if gap is None or not np.isfinite(gap) else f"{gap:.1%}"


def top_names(definition: Definition, scores: Mapping[Any, float], count: int = 3) -> list[str]:
    """The names with the highest total score. A street scores for all its edges."""
    totals: defaultdict[str, float] = defaultdict(float)
    for element, score in scores.items():
        totals[definition.name(element)] += score * (definition.prominence(element) + 1e-12)
    ranked = sorted(totals, key=lambda name: -totals[name])
    return [printable(name, MAX_NAME) for name in ranked[:count]]


def distinctions(outcome: Outcome) -> list[str]:
    """For each option, what it has that the others mostly lack, favouring its cluster's traits."""
    table = outcome.chosen.incidence
    if len(table) == 1:
        return [""]
    rarity = (len(table) - table.counts) / (len(table) - 1)
    sampled = outcome.samples.incidence.column_of
    texts = []
    for at, home in enumerate(outcome.homes):
        contrast = None if home is None else outcome.clusters[home].contrast
        columns = table.row(at)
        own = rarity[columns]
        scores = {}
        for column in np.sort(columns[(own > 0) & (own >= own.max(initial=0) / 2)]).tolist():
            element = table.elements[column]
            bonus = contrast[sampled[element]] if contrast is not None and element in sampled else 0
            scores[element] = rarity[column] ** 4 * (1 + max(bonus, 0))
        if scores:
            texts.append(", ".join(top_names(outcome.definition, scores)))
        else:
            lacking = {
                table.elements[c]: float(table.counts[c])
                for c in np.setdiff1d(np.arange(table.width), columns)
            }
            texts.append("without " + ", ".join(top_names(outcome.definition, lacking)))
    return texts


def headline(outcome: Outcome) -> str:
    count = len(outcome.solutions)
    return printable(f"{count} option{'s' * (count != 1)} for {outcome.definition.describe()}")


def rows(outcome: Outcome) -> list[tuple[str, ...]]:
    table: list[tuple[str, ...]] = []
    for at, (solution, gap, home, text) in enumerate(
        zip(outcome.solutions, outcome.gaps, outcome.homes, distinctions(outcome), strict=True)
    ):
        cluster = ("-", "-") if home is None else (str(home), str(len(outcome.clusters[home])))
        table.append((str(at), number(solution.objective), percent(gap), *cluster, text))
    return table


def facts(outcome: Outcome) -> list[str]:
    samples, settings = outcome.samples, outcome.settings
    clusters, outliers = len(outcome.clusters), len(outcome.outliers)
    lines = [
        f"{len(samples):,} sample{'s' * (len(samples) != 1)}: {clusters} "
        f"cluster{'s' * (clusters != 1)} "
        f"and {outliers:,} outlier{'s' * (outliers != 1)}. Elements in every sample: "
        f"{len(outcome.backbone()):,}."
    ]
    if outcome.reference is not None:
        request = outcome.definition.request(settings)
        bound = outcome.definition.sign * request.bound(outcome.definition.sign * outcome.reference)
        limit = (
            f", bound {number(bound)}" if request.is_bounded else ", no bound (set max_gap for one)"
        )
        lines.append(
            f"Objective ({outcome.problem.sense}): reference {number(outcome.reference)}{limit}; "
            f"sample mean {number(float(samples.objectives.mean()))}."
        )
    if len(outcome.solutions) > 1:
        own, base = outcome.diversity, outcome.baseline
        lines.append(
            f"Diversity: min {own.min:.3f}, avg {own.avg:.3f}, Solow-Polasky {own.sp:.2f} "
            f"(first samples: {base.min:.3f}, {base.avg:.3f}, {base.sp:.2f})."
        )
    for label, names in (("Required", settings.require), ("Forbidden", settings.forbid)):
        if names:
            lines.append(printable(f"{label}: {'; '.join(map(as_typed, names))}", 200))
    if outcome.status in STATUS_NOTES:
        lines.append(STATUS_NOTES[outcome.status])
    return lines + [printable(note) for note in outcome.notes]


def as_text(outcome: Outcome) -> str:
    body = rows(outcome)
    table = [COLUMNS, *body[:MAX_ROWS]]
    widths = [max(len(row[at]) for row in table) for at in range(len(COLUMNS) - 1)]
    lines = ["  ".join([*map(str.rjust, row, widths), row[-1]]).rstrip() for row in table]
    if len(body) > MAX_ROWS:
        lines.append(f"... and {len(body) - MAX_ROWS} more")
    return "\n".join([headline(outcome), "", *lines, "", *facts(outcome)])


def as_html(outcome: Outcome) -> str:
    from html import escape

    def row(cells: tuple[str, ...], tag: str) -> str:
        *numbers, text = map(escape, cells)
        left = f'<{tag} style="text-align:left">{text}</{tag}>'
        return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in numbers) + left + "</tr>"

    body = "".join(row(cells, "td") for cells in rows(outcome))
    # The classes keep a notebook from typesetting dollar signs in labels as mathematics.
    return (
        '<div class="tex2jax_ignore '
        f'mathjax_ignore"><p><strong>{escape(headline(outcome))}</strong></p>'
        f"<table><thead>{row(COLUMNS, 'th')}</thead><tbody>{body}</tbody></table>"
        f"<p>{'<br>'.join(map(escape, facts(outcome)))}</p></div>"
    )
