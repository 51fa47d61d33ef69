"""What each command does, and how errors reach the user."""

import argparse
import json
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from divsol._api.files import load, read
from divsol._api.result import Result
from divsol._api.solve import solve
from divsol._base.facade import behind
from divsol._base.wording import printable
from divsol._output.geojson import geographic_geometry
from divsol._problems.contract.definition import Problem
from divsol.cli.arguments import CONDITIONS, build_parser, given, solve_options
from divsol.cli.demo import river_town
from divsol.cli.outputs import check_outputs, write_outputs
from divsol.cli.pairs import route_pairs
from divsol.cli.reading import READ_OPTIONS
from divsol.cli.stops import street_tour
from divsol.errors import InputError

BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 2, 130, 141
_INPUTS = ("file", "nodes", "stops", "pairs")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = build_parser().parse_args(argv)
    if hasattr(sys.stdout, "reconfigure"):  # a narrow terminal encoding must not cost the result
        sys.stdout.reconfigure(errors="replace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: _say("warning", message)
            check_outputs(arguments, list(given(arguments, _INPUTS).values()))
            if getattr(arguments, "pairs", None) is not None:
                route_pairs(arguments, _read_options(arguments))
            else:
                command = {"demo": _demo, "solve": _solve, "show": _show}[arguments.command]
                _present(command(arguments), arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except (InputError, OSError) as error:
        _say("error", error)
        return BAD_INPUT
    except MemoryError:
        _say("error", "out of memory: lower -n, or use a smaller instance")
        return BAD_INPUT
    except KeyboardInterrupt:
        print("divsol: interrupted", file=sys.stderr)
        return INTERRUPTED
    return 0


def _say(kind: str, message: object) -> None:
    print(f"divsol: {kind}: {printable(str(message))}", file=sys.stderr)


def _solved(problem: Problem, arguments: argparse.Namespace, **defaults: Any) -> Result:
    if arguments.geojson is not None:
        geographic_geometry(behind(problem))
    return solve(problem, **defaults | solve_options(arguments))


def _demo(arguments: argparse.Namespace) -> Result:
    return _solved(river_town(), arguments, k=None if arguments.paper else 4, max_gap=0.2)


def _read_options(arguments: argparse.Namespace) -> dict[str, Any]:
    options = given(arguments, READ_OPTIONS)
    if "columns" in options:
        options["columns"] = dict(options["columns"])
    return options


def _solve(arguments: argparse.Namespace) -> Result:
    options = _read_options(arguments)
    if arguments.stops is not None:
        return _solved(street_tour(arguments.file, arguments.stops, options), arguments)
    return _solved(read(arguments.file, **options), arguments)


def _show(arguments: argparse.Namespace) -> Result:
    result, conditions = load(arguments.file), given(arguments, CONDITIONS)
    return result.where(**conditions) if conditions else result


def _present(result: Result, arguments: argparse.Namespace) -> None:
    text = json.dumps(result.to_dict(), allow_nan=False) if arguments.json else result.summary()
    try:
        write_outputs(behind(result), arguments)
    finally:  # a file that cannot be written must not cost the answer
        print(text, flush=True)
