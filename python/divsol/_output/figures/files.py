"""The default picture as a file, for the command line."""

from pathlib import Path

from divsol._files.atomic import replacing
from divsol._method.outcome import Outcome
from divsol._output.figures.default import draw_default
from divsol.errors import InputError

FORMATS = ("eps", "jpeg", "jpg", "pdf", "png", "svg", "tif", "tiff", "webp")


def picture_format(path: str) -> str:
    suffix = Path(path).suffix[1:].lower()
    if suffix not in FORMATS:
        raise InputError(f"--plot {path}: the name must end in one of {', '.join(FORMATS)}")
    return suffix


def save_picture(outcome: Outcome, path: str) -> None:
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    try:
        draw_default(outcome, None)
        with replacing(path) as stream:
            pyplot.savefig(stream, format=picture_format(path), dpi=150)
    finally:
        pyplot.close()
