"""The columns that say which ways a street may be taken."""

from dataclasses import dataclass

import numpy as np

from divsol._base.arrays import Flags, Floats, Ints
from divsol._files.guesses import announce
from divsol._problems.route.edge_rows import EdgeRows
from divsol._problems.route.keys import is_among, pair_codes
from divsol.errors import advise

CLOSED, FORWARD, BACKWARD, BOTH = range(4)
MIRRORED_SHARE = 0.9  # of the two-way rows, in a table that lists each direction itself
_IGNORE = "directed=True (--directed) to take each row one way, or directed=False (--undirected)"


def _meanings(forward: str, backward: str, both: str, closed: str = "") -> dict[str, int]:
    words = {FORWARD: forward, BACKWARD: backward, BOTH: both, CLOSED: closed}
    return {"": BOTH} | {word: way for way, text in words.items() for word in text.split()}


_OSM = _meanings(
    "yes true 1 y wahr", "-1 reverse", "no false 0 n falsch none nan null alternating reversible"
)
_LETTERS = _meanings("f", "t", "b")  # Geofabrik and HERE
_FROM_TO = _meanings("ft", "tf", "b both", "n")  # ArcGIS
_SIGNS = _meanings("1 forward ab oneway one-way", "-1 backward reverse ba", "0 both twoway two-way")
_TRUTH = _meanings("true 1 yes t y wahr", "", "false 0 no f n falsch")
_COMPASS = frozenset(
    word + ending
    for word in ("n", "s", "e", "w", "ne", "nw", "se", "sw", "north", "south", "east", "west")
    for ending in ("", "b", "bound")
) | {"", "inbound", "outbound"}
_COLUMNS = {
    "oneway": (_OSM, "yes, no and -1"),
    "isoneway": (_OSM, "yes, no and -1"),
    "direction": (_SIGNS, "1 (forward only), -1 (backward only) and 0 (both ways)"),
    "dirflag": (_SIGNS, "1 (forward only), -1 (backward only) and 0 (both ways)"),
    "directed": (_TRUTH, "true and false"),
}


@dataclass(frozen=True)
class Arcs:
    """The edges that some rows stand for."""

    rows: Ints
    is_reversed: Flags
    weights: Floats
    directed: bool


def _stated_ways(rows: EdgeRows, column: int) -> Ints | None:
    name, (codes, texts) = rows.header.plain_names[column], rows.words(column)
    words = [text.strip().casefold().removesuffix(".0").removeprefix("+") for text in texts]
    meanings, known = _COLUMNS[name]
    if name == "direction" and _COMPASS.issuperset(words):
        return None
    if {"ft", "tf"} & set(words):
        meanings = _FROM_TO
    elif "b" in words and _LETTERS.keys() >= set(words):  # T and F alone could be true and false
        meanings = _LETTERS
    for code, word in enumerate(words):
        if word not in meanings:
            raise rows.fault(
                int((codes == code).argmax()),
                f"{rows.header.names[column]!r} is {texts[code][:40]!r}, but the known values are "
                f"{known}. Mend it, or ignore the column: give {_IGNORE}",
            )
    if "reversible" in words:
        advise("streets that are 'reversible' change direction with the hour, and count as two-way")
    ways = np.array([meanings[word] for word in words], np.int8)[codes]
    if name == "oneway" and (junction := rows.header.position("junction")) is not None:
        kinds, labels = rows.words(junction)
        is_round = np.array([label == "roundabout" for label in labels])[kinds]
        ways[is_round & np.array([not word for word in words])[codes]] = FORWARD
    return ways


def reverse_column(rows: EdgeRows, column: int | None) -> int | None:
    """That of the weights against the rows' direction, as pgRouting or AequilibraE name it."""
    if column is None:
        return None
    name = rows.header.plain_names[column]
    usual = [f"reverse{name}", f"{name}reverse", *([f"{name[:-2]}ba"] if name[-2:] == "ab" else [])]
    return rows.header.find(usual, "the weight of the way back", "rename one")


def _priced_ways(rows: EdgeRows, column: int | None) -> Ints | None:
    """A negative or missing weight closes its direction, where the way back has a column."""
    back = reverse_column(rows, column)
    if column is None or back is None:
        return None
    forward, backward = (rows.numbers(at, signed=True, blank=-1) >= 0 for at in (column, back))
    return np.asarray(FORWARD * forward + BACKWARD * backward)


def _needing_mirrors(rows: EdgeRows, links: Ints, ways: Ints, weights: Floats) -> Flags:
    """The two-way rows whose way back is not in the table already, as it is in OSMnx's."""
    needs: Flags = (ways == BOTH) & (links[:, 0] != links[:, 1])
    own = np.flatnonzero(needs)
    there, back = pair_codes(*links[own].T), pair_codes(*links[own, ::-1].T)
    is_mirrored = is_among(back, there)
    if not is_mirrored.any():
        return needs
    is_osmnx = {"reversed", "osmid"} <= set(rows.header.plain_names)
    if is_mirrored.mean() >= (0.5 if is_osmnx else MIRRORED_SHARE):
        return np.zeros_like(needs)
    # Two streets may join the same nodes, but then they hardly have the same weight.
    own, there, back = own[is_mirrored], there[is_mirrored], back[is_mirrored]
    rounded = weights[own].astype(np.float32).tolist()
    listed = set(zip(there.tolist(), rounded, strict=True))
    needs[own] = [mirror not in listed for mirror in zip(back.tolist(), rounded, strict=True)]
    return needs


def _as_told(
    rows: EdgeRows, links: Ints, priced: Ints | None, both_weights: Floats, directed: bool
) -> Arcs | None:
    """The user's word goes before the columns', but a closed direction stays closed."""
    header = rows.header
    named = zip(header.names, header.plain_names, strict=True)
    telling = [name for name, plain in named if plain in (*_COLUMNS, "reversecost")]
    if (
        directed
        and telling
        and not is_among(pair_codes(*links.T), pair_codes(*links.T[::-1])).any()
    ):
        announce(
            f"each row goes one way only, whatever the column {telling[0]!r} says",
            "directed=None (leave out --directed)",
        )
    if priced is None:
        return None
    is_back = (priced == BACKWARD) & (not directed)
    kept = np.flatnonzero(priced & FORWARD | is_back)
    return Arcs(kept, is_back[kept], both_weights[is_back[kept].astype(int), kept], directed)


def arcs_of(
    rows: EdgeRows, links: Ints, weights: Floats, column: int | None, directed: bool | None
) -> Arcs | None:
    """None if the table has no say. `column` is where the weights come from, if from one."""
    back = reverse_column(rows, column)
    back_weights = weights if back is None else rows.numbers(back, signed=True, blank=-1)
    # In pgRouting's tables the costs alone decide, whichever column the weights come from.
    is_costed = {"cost", "reversecost"} <= set(rows.header.plain_names)
    priced = _priced_ways(rows, rows.header.named("cost") if is_costed and back is None else column)
    if directed is not None:
        return _as_told(rows, links, priced, np.stack([weights, back_weights]), directed)
    columns = [at for at, name in enumerate(rows.header.plain_names) if name in _COLUMNS]
    stated = [] if is_costed else [_stated_ways(rows, at) for at in columns]
    found = [ways for ways in (priced, *stated) if ways is not None]
    if not found:
        return None
    ways, everyone = np.bitwise_and.reduce(found), np.arange(len(links))
    mirrors = _needing_mirrors(rows, links, ways, weights) if priced is None else ways == BOTH
    is_loop = links[:, 0] == links[:, 1]
    if ((mirrors | is_loop) & (weights == back_weights) & (ways != CLOSED)).all():
        return Arcs(everyone, np.zeros(len(links), bool), weights, False)
    forward, backward = everyone[ways & FORWARD > 0], everyone[mirrors | (ways == BACKWARD)]
    taken = np.concatenate([forward, backward])
    is_reversed = np.arange(len(taken)) >= len(forward)
    return Arcs(
        taken, is_reversed, np.concatenate([weights[forward], back_weights[backward]]), True
    )
