"""--pairs: routes for many trips, as one table or one GeoJSON file."""

import argparse
import json
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any, BinaryIO

from divsol._api.many import solve_each
from divsol._api.network import read_network
from divsol._api.result import Result
from divsol._base.facade import behind
from divsol._base.settings import Arguments
from divsol._base.wording import number, percent, printable
from divsol._files.atomic import replacing
from divsol._files.spreadsheet import write_csv
from divsol._output.export import jsonable, records
from divsol._output.geojson import geographic_geometry, option_lines
from divsol._problems.route.problem import ShortestPath
from divsol.cli.arguments import given, solve_options
from divsol.cli.stops import refuse
from divsol.cli.trips import Trip, read_trips
from divsol.errors import InputError, NoSolution, advise

COLUMNS = ("trip", "source", "target", "option", "objective", "gap", "sets_apart", "route", "why")
MAX_WARNINGS = 5
_ROUTE_OPTIONS = ("via", "start", "max_stretch", "lam")

Row = dict[str, Any]  # the columns, and a GeoJSON geometry if one is wanted


def route_pairs(arguments: argparse.Namespace, options: dict[str, Any]) -> None:
    refuse(vars(arguments), ("source", "target", "stops", "save", "report", "plot"), "--pairs")
    shared = {name: options.pop(name) for name in _ROUTE_OPTIONS if name in options}
    solving = Arguments(**solve_options(arguments))
    network = read_network(arguments.file, **options)
    # What is wrong with every trip is said once, and before the work.
    first = behind(network.route(network.nodes[0], network.nodes[0], **shared))
    first.request(solving.settings())
    if arguments.geojson is not None:
        geographic_geometry(first)
    failures: Counter[str] = Counter()
    with ExitStack() as stack:
        stack.enter_context(_few_warnings())
        trips = read_trips(arguments.pairs, network, options.get("decimal"))
        rows = _rows(
            trips,
            partial(network.route, **shared),
            solving,
            arguments.geojson is not None,
            failures,
        )
        if arguments.geojson is not None:
            rows = _through_geojson(rows, stack.enter_context(replacing(arguments.geojson)))
        if arguments.json or (arguments.csv is None and arguments.geojson is None):
            rows = _through_screen(rows, arguments.json)
        if arguments.csv is not None:
            write_csv(arguments.csv, _table(rows))
        for _ in rows:
            pass
    found = len(trips) - failures.total()
    print(f"divsol: found routes for {found:,} of {len(trips):,} pairs", file=sys.stderr)
    for name in given(arguments, ("csv", "geojson")).values():
        print(f"divsol: wrote {name}", file=sys.stderr)


@contextmanager
def _few_warnings() -> Iterator[None]:
    """A thousand trips must not bury the screen."""
    show, count = warnings.showwarning, 0

    def counted(*warning: Any) -> None:
        nonlocal count
        count += 1
        if count <= MAX_WARNINGS:
            show(*warning)

    with warnings.catch_warnings():
        warnings.showwarning = counted  # type: ignore[assignment]
        yield
    if count > MAX_WARNINGS:
        advise(f"and {count - MAX_WARNINGS:,} more warnings about single pairs")


def _options(result: Result, with_lines: bool) -> list[Row]:
    outcome = behind(result)
    rows = [
        {"option": at, "route": record["value"]} | {name: record[name] for name in COLUMNS[4:7]}
        for at, record in enumerate(records(outcome))
    ]
    if with_lines:
        try:
            for row, line in zip(rows, option_lines(outcome), strict=True):
                row["geometry"] = line
        except InputError as error:
            rows[0]["why"] = f"not drawn: {error}"
    return rows


def _rows(
    trips: list[Trip],
    route: Callable[..., ShortestPath],
    solving: Arguments,
    with_lines: bool,
    failures: Counter[str],
) -> Iterator[Row]:
    problems = (route(trip.source, trip.target) for trip in trips if trip.fault is None)
    count = sum(trip.fault is None for trip in trips)
    answers = solve_each(problems, solving, partial(_options, with_lines=with_lines), count)
    for trip in trips:
        answer = trip.fault or next(answers)
        if isinstance(answer, str | NoSolution):
            failures[str(answer)] += 1
            answer = [{"why": str(answer)}]
        ends = {"trip": trip.name, "source": trip.source, "target": trip.target}
        yield from (dict.fromkeys(COLUMNS) | ends | row for row in answer)
    next(answers, None)  # which closes the bar


def _cells(row: Row) -> dict[str, Any]:
    return dict(jsonable({name: row[name] for name in COLUMNS}))


def _table(rows: Iterator[Row]) -> Iterator[list[Any]]:
    yield list(COLUMNS)
    yield from (list(_cells(row).values()) for row in rows)


def _through_geojson(rows: Iterator[Row], stream: BinaryIO) -> Iterator[Row]:
    stream.write(b'{"type": "FeatureCollection", "features": [')
    for at, row in enumerate(rows):
        properties = _cells(row)
        del properties["route"]
        feature = {"type": "Feature", "properties": properties, "geometry": row.get("geometry")}
        stream.write(f"{',' if at else ''}\n{json.dumps(feature)}".encode())
        yield row
    stream.write(b"\n]}\n")


def _through_screen(rows: Iterator[Row], as_json: bool) -> Iterator[Row]:
    layout = "{:>8}  {:>12}  {:>12}  {:>2}  {:>10}  {:>6}  {}"
    titles = "trip", "source", "target", "#", "objective", "gap", "what sets it apart"
    print("[" if as_json else layout.format(*titles), end="")
    for at, row in enumerate(rows):
        if as_json:
            print(f"{',' if at else ''}\n{json.dumps(_cells(row))}", end="")
        else:
            option = "-" if row["option"] is None else row["option"]
            cells = *map(str, map(row.get, COLUMNS[:3])), option, number(row["objective"])
            text = layout.format(*cells, percent(row["gap"]), row["why"] or row["sets_apart"])
            print(f"\n{printable(text).rstrip()}", end="")
        yield row
    print("\n]" if as_json else "", flush=True)
