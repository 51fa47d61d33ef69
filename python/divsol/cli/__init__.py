"""The divsol command."""

from divsol.cli.commands import main

__all__ = ["main"]
