"""MPS and LP files. HiGHS parses them, after a check for the faults that it passes over."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from divsol._base.run import Run
from divsol._files.text import Source
from divsol._problems.mip.lp import plain_lp
from divsol._problems.mip.model import Model, highspy
from divsol._problems.mip.mps import MPS_START, plain_mps
from divsol._problems.mip.threads import in_thread
from divsol._problems.mip.tools.highs import model_of
from divsol.errors import InputError, advise


def read_model(file: Source, kind: str | None = None) -> Model:
    if kind is None:
        is_mps = file.suffix == ".mps" or (file.suffix != ".lp" and MPS_START.search(file.text))
        kind = "mps" if is_mps else "lp"
    if kind == "mps":
        text, maximise = plain_mps(file)
        return replace(_parsed(file, text, kind, str), maximise=maximise)
    text, restore = plain_lp(file)
    model = _parsed(file, text, kind, restore)
    return replace(model, names=list(map(restore, model.names)))


def _parsed(file: Source, text: str, kind: str, restore: Callable[[str], str]) -> Model:
    api, log = highspy(), []
    highs = api.Highs()
    highs.setOptionValue("log_to_console", False)
    highs.cbLogging += lambda event: log.append(event.message)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model.{kind}"
        path.write_text(text, encoding="utf-8")
        status = in_thread(lambda watch: highs.readModel(str(path)), Run(1))

    def said(level: str) -> list[str]:
        lines = (line.removeprefix(level) for line in log if line.startswith(level))
        return [restore(" ".join(line.replace(str(path), "it").split())) for line in lines]

    if status == api.HighsStatus.kError:
        raise InputError(f"HiGHS cannot read this as {kind.upper()}: {' '.join(said('ERROR:'))}")
    for warning in dict.fromkeys(said("WARNING:")):
        advise(f"{file.path}: HiGHS warns: {warning}")
    return model_of(highs)
