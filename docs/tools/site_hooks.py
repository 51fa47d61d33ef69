"""MkDocs hooks: add the pages at the repository's root, and keep the site self-contained."""

import logging
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parents[2]
FROM_ROOT = {
    "README.md": "index.md",
    "CONTRIBUTING.md": "contributing.md",
    "LICENSE": "LICENSE.txt",
    "NOTICE": "NOTICE.txt",
}
# Anything that a browser loads unasked, as against a link that the reader follows.
REMOTE = re.compile(
    r"""(?:\bsrc=|<link\b[^>]*\bhref=|url\(|@import\s+)["']?((?:https?:)?//[^"')]+)"""
)

log = logging.getLogger("mkdocs.hooks")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for source, page in FROM_ROOT.items():
        text = re.sub(r"(?<=\]\()[^)]+", _on_site, (ROOT / source).read_text("utf-8"))
        files.append(File.generated(config, page, content=text))
    return files


def on_post_build(config: MkDocsConfig) -> None:
    for file in Path(config.site_dir).rglob("*"):
        if file.suffix in (".html", ".css"):
            for address in REMOTE.findall(file.read_text("utf-8")):
                log.warning("%s loads %s from another host", file.name, address)


def _on_site(link: re.Match[str]) -> str:
    return FROM_ROOT.get(link[0], link[0].removeprefix("docs/"))
