"""The command line's flags. An absent flag is None, which leaves the library's default."""

import argparse
from collections.abc import Iterable
from typing import Any, NoReturn

from divsol import __version__
from divsol._base.flags import Flag
from divsol._base.settings import DECLARATIONS, DEFAULTS, PAPER
from divsol.cli.outputs import OUTPUTS
from divsol.cli.reading import PROBLEM, READING

CONDITIONS = ("require", "forbid")
_WANTED = ("k", "max_gap", "max_abs_gap", "min_distance", "criterion", "keep_best", "refine")
_EFFORT = ("n", "time_limit", "seed", "workers", "progress")


def _flag_of(name: str) -> Flag:
    declared, default = DECLARATIONS[name], DEFAULTS[name]
    if name in CONDITIONS:
        hint = " Repeatable; an edge is U,V, and a street goes by its name."
    elif isinstance(default, bool):
        hint = " [yes]" if default else " [no]"
    else:
        hint = "" if default is None else f" [{default}]"
    dashes = "-" if len(name) == 1 else "--"
    return Flag(dashes + name.replace("_", "-"), declared.help + hint, **declared.flag)


SOLVE_OPTIONS = [name for name, declared in DECLARATIONS.items() if declared.flag]
_TUNING = [name for name in SOLVE_OPTIONS if name not in (*CONDITIONS, *_WANTED, *_EFFORT)]
_PAPER = Flag(
    "--paper",
    "The paper's method exactly. For its route sampler too, add --start monotone.",
    action="store_true",
)
_OUTPUT = [
    Flag("--json", "Print JSON in place of the table.", action="store_true"),
    *(output.flag for output in OUTPUTS),
]
_TRIPS = [
    Flag("--stops", "Find tours of these stops, along a network's streets.", metavar="FILE"),
    Flag("--pairs", "Find routes for each source and target in this table.", metavar="FILE"),
]

# In the order of --help: what most users need comes first.
_GROUPS = {
    "the options that you want": [_flag_of(name) for name in _WANTED],
    "conditions": [_flag_of(name) for name in CONDITIONS],
    "output": _OUTPUT,
    "the problem": [*PROBLEM, *_TRIPS],
    "reading the file": list(READING),
    "effort": [_flag_of(name) for name in _EFFORT],
    "tuning the method": [*map(_flag_of, _TUNING), _PAPER],
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **keywords: Any) -> None:
        # Abbreviations are off, since a new flag would break scripts that rely on them.
        super().__init__(**keywords, allow_abbrev=False, add_help=False)
        # argparse would head these "options", which here are the solutions on offer.
        self.flags = self.add_argument_group("flags")
        self.flags.add_argument("-h", "--help", action="help", help="Show this help.")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"divsol: error: {message} (see '{self.prog} --help')\n")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="divsol", description="Find a few good solutions that really differ.")
    parser.flags.add_argument(
        "--version", action="version", version=f"divsol {__version__}", help="Show the version."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    without_file = [title for title in _GROUPS if title not in ("the problem", "reading the file")]
    for name, purpose, titles in (
        ("demo", "Find routes across a made-up town.", without_file),
        ("solve", "Solve the problem in a file.", list(_GROUPS)),
        ("show", "Show a saved result, under any further conditions.", ["conditions", "output"]),
    ):
        usage = f"divsol {name}{'' if name == 'demo' else ' FILE'} [flags]"
        command = commands.add_parser(name, help=purpose, description=purpose, usage=usage)
        if name != "demo":
            command.add_argument("file", metavar="FILE", help=argparse.SUPPRESS)
        for title in titles:
            group = command.add_argument_group(title)
            for flag in _GROUPS[title]:
                names = [flag.name] if flag.name.startswith("--") else [flag.name, "-" + flag.name]
                group.add_argument(*names, **flag.spec)
    return parser


def given(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name, None)) is not None}


def solve_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `solve`. Any other flag goes before --paper."""
    return dict(PAPER if arguments.paper else {}) | given(arguments, SOLVE_OPTIONS)
