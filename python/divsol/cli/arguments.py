"""The command line's flags. An absent flag is None, which leaves the library's default."""

import argparse
from collections.abc import Iterable
from typing import Any, NoReturn

from divsol import __version__
from divsol._base.flags import Flag
from divsol._base.settings import DECLARATIONS, DEFAULTS, PAPER
from divsol.cli.outputs import OUTPUTS
from divsol.cli.reading import READING

CONDITIONS = ("require", "forbid")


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
_SOLVING = [_flag_of(name) for name in SOLVE_OPTIONS if name not in CONDITIONS]
_SOLVING.append(
    Flag(
        "--paper",
        "The paper's method exactly. For its route sampler too, add --start monotone.",
        action="store_true",
    )
)
_CONDITIONS = [_flag_of(name) for name in CONDITIONS]
_OUTPUT = [
    Flag("--json", "Print JSON in place of the table.", action="store_true"),
    *(output.flag for output in OUTPUTS),
]
_TRIPS = [
    Flag("--stops", "Find tours of these stops, along a network's streets.", metavar="FILE"),
    Flag("--pairs", "Find routes for each source and target in this table.", metavar="FILE"),
]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"divsol: error: {message} (see '{self.prog} --help')\n")


def build_parser() -> argparse.ArgumentParser:
    # Abbreviations are off, since a new flag would break scripts that rely on them.
    parser = _Parser(
        prog="divsol",
        description="Find a few good solutions that really differ.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"divsol {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    common = {"conditions": _CONDITIONS, "output": _OUTPUT}
    for name, purpose, groups in (
        ("demo", "find routes across a built-in town", {"solving": _SOLVING} | common),
        (
            "solve",
            "solve the problem in a file",
            {"reading": READING, "networks": _TRIPS, "solving": _SOLVING} | common,
        ),
        ("show", "show a saved result, under further conditions if given", common),
    ):
        usage = f"divsol {name}{'' if name == 'demo' else ' FILE'} [options]"
        command = commands.add_parser(
            name, help=purpose, description=purpose, usage=usage, allow_abbrev=False
        )
        if name != "demo":
            command.add_argument("file", metavar="FILE")
        for title, flags in groups.items():
            group = command.add_argument_group(title)
            for flag in flags:
                names = [flag.name] if flag.name.startswith("--") else [flag.name, "-" + flag.name]
                group.add_argument(*names, **flag.spec)
    return parser


def given(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name, None)) is not None}


def solve_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `solve`. Any other flag goes before --paper."""
    return dict(PAPER if arguments.paper else {}) | given(arguments, SOLVE_OPTIONS)
