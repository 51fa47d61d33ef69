"""Set packing instances: Delorme's .dat files and CATS auctions."""

from collections.abc import Iterator
from itertools import dropwhile

from divsol._base.limits import check_set_count
from divsol._files.numbers import numbers, whole
from divsol._files.text import Source, at_line
from divsol._problems.packing.problem import SetPacking


def _is_delorme_header(text: str) -> bool:
    tokens = text.split()
    return len(tokens) >= 2 and all(map(str.isdecimal, tokens[:2]))


def resembles_delorme(file: Source) -> bool:
    # Delorme's files are all numbers, starting with two counts; a table has its header there.
    lines = [text.split() for text in file.head.split("\n") if text.strip()]
    numeric = next((at for at, tokens in enumerate(lines) if tokens[0].isdecimal()), len(lines))
    counts, weights = [*lines[numeric : numeric + 2], [], []][:2]
    starts_with_counts = len(counts) == 2 and counts[1].isdecimal()
    return starts_with_counts and (
        file.suffix == ".dat" or len(weights) != 2 or (numeric == 0 and counts[1] == "2")
    )


def read_delorme(source: Source) -> SetPacking:
    """Each constraint lists variables that conflict, so it is an item that those sets share."""
    body = dropwhile(lambda row: not _is_delorme_header(row[1]), source.lines())
    tokens: Iterator[tuple[str, int]] = (
        (token, line) for line, text in body for token in text.split()
    )

    def take(what: str) -> tuple[str, int]:
        token = next(tokens, None)
        if token is None:
            raise source.truncated(f"{what} is missing")
        return token

    constraints = whole(*take("the number of constraints"), "the number of constraints")
    variables = whole(*take("the number of variables"), "the number of variables", 1)
    check_set_count(variables)
    texts, lines = zip(
        *(take(f"weight {at + 1} of {variables}") for at in range(variables)), strict=True
    )
    weights = numbers(texts, lines, "a weight", source.decimal)
    sets: dict[int, list[int]] = {variable: [] for variable in range(1, variables + 1)}
    for constraint in range(1, constraints + 1):
        what = f"constraint {constraint} of {constraints}"
        for _ in range(whole(*take(what), f"the size of {what}", 0, variables)):
            sets[whole(*take(f"part of {what}"), "a variable", 1, variables)].append(constraint)
    for _, line in tokens:
        raise at_line(
            line, f"there is more after the {constraints} constraints that the header counts"
        )
    return SetPacking(sets, weights)


def read_cats(source: Source) -> SetPacking:
    counts: dict[str, int] = {}
    bids: dict[int, list[int]] = {}
    prices, lines = [], []
    for line, text in source.lines():
        first, *rest = text.lower().split()
        if first in ("goods", "bids", "dummy") and len(rest) == 1 and not bids:
            counts[first] = whole(rest[0], line, f"the number of {first}")
            check_set_count(counts.get("bids", 0))
        elif counts and not first.startswith("%"):
            if not {"goods", "bids"} <= counts.keys():
                raise at_line(line, "the counts of goods and bids must come before the first bid")
            if len(rest) < 2 or rest[-1] != "#":
                raise at_line(line, "a bid is an id, a price and goods, ended by #")
            if (bid := whole(first, line, "a bid's id")) in bids:
                raise at_line(line, f"bid {bid} occurs twice")
            if len(bids) == counts["bids"]:
                raise at_line(
                    line, f"there are more bids than the {counts['bids']} that the header counts"
                )
            last = counts["goods"] + counts.get("dummy", 0) - 1
            bids[bid] = [whole(good, line, "a good", 0, last) for good in rest[1:-1]]
            prices.append(rest[0])
            lines.append(line)
    if len(bids) != counts.get("bids"):
        raise source.truncated(
            f"it has {len(bids)} bids, and the header counts {counts.get('bids', 'none')}"
        )
    return SetPacking(bids, numbers(prices, lines, "a price", source.decimal))
