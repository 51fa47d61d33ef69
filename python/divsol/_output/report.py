"""One HTML file that holds a result and works offline."""

import json
from html import escape
from importlib.resources import files
from string import Template

from divsol._files.atomic import replacing
from divsol._method.outcome import Outcome
from divsol._output.page_data.whole import page_data
from divsol._output.summary import headline

SCRIPTS = (
    "model",
    "views",
    "strands",
    "lettering",
    "camera",
    "map",
    "tables",
    "options",
    "samples",
    "main",
)


def write_report(outcome: Outcome, path: object) -> None:
    folder = files("divsol._output") / "page"
    # No "<" is left in the data, so no label can end the script element.
    data = json.dumps(page_data(outcome), separators=(",", ":")).replace("<", "\\u003c")
    page = Template((folder / "report.html").read_text("utf-8")).substitute(
        title=escape(headline(outcome)),
        style=(folder / "report.css").read_text("utf-8"),
        script="\n".join((folder / f"{name}.js").read_text("utf-8") for name in SCRIPTS),
        data=data,
    )
    with replacing(path) as stream:
        stream.write(page.encode())
