"""Flags of the command line, declared beside the arguments that they set."""

import argparse
from typing import Any

SWITCH = argparse.BooleanOptionalAction


class Flag:
    """`spec` holds the keywords of argparse's `add_argument`."""

    def __init__(self, name: str, help: str, **spec: Any) -> None:
        self.name = name
        self.argument: str = spec.get("dest", name.lstrip("-").replace("-", "_"))
        self.spec: dict[str, Any] = spec | {"help": help.replace("%", "%%")}


def share_or_percent(text: str) -> float:
    try:
        return float(text.strip().removesuffix("%")) / (100 if text.strip().endswith("%") else 1)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"expected a share such as 0.05 or 5%, not {text!r}"
        ) from None


def number_or_word(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
