"""The exceptions, and advice through warnings."""

import inspect
import warnings


class InputError(ValueError):
    """The data or arguments cannot be used. The message names the cause."""

    __module__ = "divsol"


class NoSolution(InputError):
    """There is no answer. `proven` is true if none exists, and false if none was found."""

    __module__ = "divsol"

    def __init__(self, message: str, proven: bool = False) -> None:
        super().__init__(message)
        self.proven = proven


def advise(message: str) -> None:
    """Warn, pointing at the caller's line and not at ours."""
    level = 1
    frame = inspect.currentframe()
    while frame and str(frame.f_globals.get("__package__")).partition(".")[0] == "divsol":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
