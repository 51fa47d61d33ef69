"""The flags that say how to read a file, and what problem to make of it."""

import argparse

from divsol._api.detection import FORMAT_NAMES
from divsol._base.flags import SWITCH, Flag
from divsol._problems.registry import TYPES


def _role(text: str) -> tuple[str, str]:
    role, equals, name = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected ROLE=NAME, not {text!r}")
    return role.lower(), name


READING = (
    Flag(
        "--format",
        f"One of {', '.join(FORMAT_NAMES)}, or an extension. By default, told from the file.",
        metavar="F",
    ),
    Flag(
        "--column",
        "A table's column for a role; repeatable.",
        action="append",
        type=_role,
        dest="columns",
        metavar="ROLE=NAME",
    ),
    Flag("--weight", "The attribute or column of weights.", metavar="COLUMN"),
    Flag("--sense", "Whether objectives are minimised or maximised.", choices=("min", "max")),
    Flag("--separator", "What separates a cell's items: a mark, space or none.", metavar="MARK"),
    Flag("--sheet", "A workbook's sheet, by name or by number from 1.", metavar="NAME"),
    Flag("--header", "Whether a table's first row names its columns.", action=SWITCH),
    Flag("--encoding", "The file's code page.", metavar="NAME"),
    Flag("--decimal", "The decimal mark, . or ,", choices=(".", ","), metavar="MARK"),
)
PROBLEM = tuple(flag for record in TYPES for flag in record.flags)
READ_OPTIONS = [flag.argument for flag in (*READING, *PROBLEM)]
