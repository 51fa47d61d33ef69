"""The short table that a result prints."""

from html import escape

from divsol._base.wording import counted, percent, printable
from divsol._explain.distinctions import option_distinctions
from divsol._method.outcome import Outcome
from divsol._output.facts import facts, family_indices, objective_texts

MAX_ROWS = 50
PLAIN_SIGNS = {"→": "->", "–": "-", "…": "..."}


def headline(outcome: Outcome) -> str:
    return printable(
        f"{counted(len(outcome.solutions), 'option')} for {outcome.definition.describe()}"
    )


def columns(outcome: Outcome) -> dict[str, list[str]]:
    """The table of options, without the columns that would say nothing."""
    table = {"#": [str(at) for at in range(len(outcome.solutions))]}
    if outcome.reference is not None:
        table["objective"] = objective_texts(outcome)
        table["gap"] = list(map(percent, outcome.gaps))
    if outcome.standings is not None and len(outcome.solutions) > 1:
        origin = "from #0" if outcome.reference is None else "from best"
        table[origin] = [f"{standing.from_best:.2f}" for standing in outcome.standings]
        table["nearest"] = [f"{standing.nearest:.2f}" for standing in outcome.standings]
    if outcome.has_families:
        homes = family_indices(outcome)
        table["family"] = ["-" if home is None else str(home) for home in homes]
        table["size"] = [
            "-" if home is None else str(len(outcome.clusters[home])) for home in homes
        ]
    return table | {"what sets it apart": option_distinctions(outcome)}


def _rows(outcome: Outcome) -> list[tuple[str, ...]]:
    return list(zip(*([name, *cells] for name, cells in columns(outcome).items()), strict=True))


def as_text(outcome: Outcome) -> str:
    rows = _rows(outcome)
    shown = rows[: MAX_ROWS + 1]
    widths = [max(map(len, cells)) for cells in zip(*shown, strict=True)][:-1]
    lines = ["  ".join([*map(str.rjust, row, widths), row[-1]]).rstrip() for row in shown]
    if len(rows) > len(shown):
        lines.append(f"... and {len(rows) - len(shown)} more")
    return "\n".join([headline(outcome), "", *lines, "", *facts(outcome)])


def fit_for(encoding: str | None, text: str) -> str:
    """The text with only such characters as a stream of this encoding can take."""

    def fitting(letter: str) -> str:
        is_known = letter.encode(encoding or "utf-8", "ignore")
        return letter if is_known else PLAIN_SIGNS.get(letter, "?")

    return text if text.isascii() else "".join(map(fitting, text))


def as_html(outcome: Outcome) -> str:
    def row(cells: tuple[str, ...], tag: str) -> str:
        *numbers, text = map(escape, cells)
        left = f'<{tag} style="text-align:left">{text}</{tag}>'
        return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in numbers) + left + "</tr>"

    head, *rows = _rows(outcome)
    body = "".join(row(cells, "td") for cells in rows)
    # The classes keep a notebook from typesetting dollar signs in labels as mathematics.
    return (
        '<div class="tex2jax_ignore '
        f'mathjax_ignore"><p><strong>{escape(headline(outcome))}</strong></p>'
        f"<table><thead>{row(head, 'th')}</thead><tbody>{body}</tbody></table>"
        f"<p>{'<br>'.join(map(escape, facts(outcome)))}</p></div>"
    )
