"""Importing the packages that only some users need."""

from importlib import import_module
from typing import Any

from divsol.errors import InputError


def optional(module: str, extra: str, purpose: str) -> Any:
    """The module, or an error that tells a missing extra from a broken one."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        if isinstance(error, ModuleNotFoundError) and error.name in (package, module):
            raise InputError(
                f'{purpose} needs the {extra} extra: pip install ".[{extra}]" in a clone of divsol'
            ) from None
        raise InputError(f"{purpose} needs {package}, which fails to import: {error}") from error
