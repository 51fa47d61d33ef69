"""The files that a command can write."""

import argparse
import json
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from divsol._base.flags import Flag
from divsol._files.atomic import replacing
from divsol._method.outcome import Outcome
from divsol._output.figures.files import picture_format, save_picture
from divsol._output.geojson import to_geojson
from divsol._output.report import write_report
from divsol._output.saved import save
from divsol.errors import InputError


class Output(NamedTuple):
    flag: Flag
    write: Callable[[Outcome, str], None]


def _write_geojson(outcome: Outcome, path: str) -> None:
    with replacing(path) as stream:
        stream.write(json.dumps(to_geojson(outcome)).encode())


OUTPUTS = (
    Output(Flag("--save", "Save the result for 'divsol show'.", metavar="X.divsol"), save),
    Output(Flag("--report", "Write an interactive page.", metavar="X.html"), write_report),
    Output(Flag("--geojson", "Write geographic routes or tours.", metavar="X"), _write_geojson),
    Output(Flag("--plot", "Write a picture.", metavar="X.png"), save_picture),
)


def _wanted(arguments: argparse.Namespace) -> Iterator[tuple[Output, str]]:
    for output in OUTPUTS:
        if (name := getattr(arguments, output.flag.argument)) is not None:
            yield output, name


def check_outputs(arguments: argparse.Namespace, inputs: list[str]) -> None:
    """Fail before the work and not after it, and never write over the input."""
    taken = {Path(path).resolve() for path in inputs}
    for output, name in _wanted(arguments):
        flag, path = output.flag.name, Path(name)
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(
                f"{flag} {name}: {'that is a folder' if path.is_dir() else 'no such folder'}"
            )
        if path.resolve() in taken and not (flag == "--save" and arguments.command == "show"):
            raise InputError(f"{flag} {name} would overwrite an input or another output")
        taken.add(path.resolve())
    if arguments.plot is not None:
        picture_format(arguments.plot)


def write_outputs(outcome: Outcome, arguments: argparse.Namespace) -> None:
    for output, name in _wanted(arguments):
        output.write(outcome, name)
    for _, name in _wanted(arguments):
        print(f"divsol: wrote {name}", file=sys.stderr)
