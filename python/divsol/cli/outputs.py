"""The files that a command can write."""

import argparse
import json
import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from divsol._base.flags import Flag
from divsol._files.atomic import check_writable, replacing
from divsol._method.outcome import Outcome
from divsol._output.figures.files import FORMATS as PICTURE_FORMATS
from divsol._output.figures.files import picture_format, save_picture
from divsol._output.geojson import to_geojson
from divsol._output.options_table import write_options
from divsol._output.report import write_report
from divsol._output.saved import save
from divsol.errors import InputError

# A name may end in anything, except in what promises another format.
_KNOWN_SUFFIXES = {*PICTURE_FORMATS, "divsol", "html", "htm", "json", "geojson", "csv", "tsv", "md"}
_KNOWN_SUFFIXES |= {"xlsx", "xls", "ods", "parquet", "kml", "kmz", "gpx", "shp", "gpkg", "xml"}
_KNOWN_SUFFIXES |= {"docx", "gif", "zip", "gz"}


class Output(NamedTuple):
    flag: Flag
    write: Callable[[Outcome, str], None]
    suffixes: tuple[str, ...]


def _write_geojson(outcome: Outcome, path: str) -> None:
    with replacing(path) as stream:
        stream.write(json.dumps(to_geojson(outcome)).encode())


OUTPUTS = (
    Output(
        Flag("--save", "Save the result for 'divsol show'.", metavar="X.divsol"),
        save,
        ("divsol", "zip"),
    ),
    Output(Flag("--csv", "Write a row for each option.", metavar="X.csv"), write_options, ("csv",)),
    Output(
        Flag("--report", "Write an interactive page.", metavar="X.html"),
        write_report,
        ("html", "htm"),
    ),
    Output(
        Flag("--geojson", "Write geographic routes or tours.", metavar="X"),
        _write_geojson,
        ("geojson", "json"),
    ),
    Output(Flag("--plot", "Write a picture.", metavar="X.png"), save_picture, PICTURE_FORMATS),
)


def _wanted(arguments: argparse.Namespace) -> Iterator[tuple[Output, str]]:
    for output in OUTPUTS:
        if (name := getattr(arguments, output.flag.argument)) is not None:
            yield output, name


def _check_path(output: Output, name: str) -> None:
    path = Path(name)
    if path.is_dir() or name.endswith(("/", os.sep)):
        raise InputError("that is a folder")
    if not path.parent.is_dir():
        raise InputError("no such folder")
    suffix = path.suffix[1:].lower()
    if suffix in _KNOWN_SUFFIXES and suffix not in output.suffixes:
        flags = [other.flag.name for other in OUTPUTS if suffix in other.suffixes]
        raise InputError(
            f"this does not write .{suffix}: end the name in .{' or .'.join(output.suffixes)}"
            + "".join(f", or use {flag}" for flag in flags)
        )
    check_writable(path)


def _cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error) or type(error).__name__


def check_outputs(arguments: argparse.Namespace, inputs: list[str]) -> None:
    """Fail before the work and not after it, and never write over the input."""
    if arguments.plot is not None:
        picture_format(arguments.plot)
    taken = set(map(os.path.realpath, inputs))
    for output, name in _wanted(arguments):
        flag = output.flag.name
        is_update = flag == "--save" and arguments.command == "show"
        if os.path.realpath(name) in taken and not is_update:
            raise InputError(f"{flag} {name} would overwrite an input or another output")
        taken.add(os.path.realpath(name))
        try:
            _check_path(output, name)
        except (InputError, OSError) as error:
            raise InputError(f"{flag} {name}: {_cause(error)}") from None


def write_outputs(outcome: Outcome, arguments: argparse.Namespace) -> None:
    """A file that cannot be written does not keep the others from it."""
    faults = []
    for output, name in _wanted(arguments):
        try:
            output.write(outcome, name)
        except BrokenPipeError:
            raise
        except (ValueError, OSError, MemoryError) as error:
            faults.append(f"{output.flag.name} {name} was not written: {_cause(error)}")
        else:
            print(f"divsol: wrote {name}", file=sys.stderr)
    if faults:
        raise InputError("; ".join(faults))
