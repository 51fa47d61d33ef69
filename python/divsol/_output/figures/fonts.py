"""Fonts for labels in any script."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

from divsol.errors import advise

if TYPE_CHECKING:
    from matplotlib.figure import FigureBase

BOX = "□"


@cache
def _letters(path: str) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    try:
        font = FT2Font(path)
        return frozenset(font.get_charmap() if font.scalable else ())
    except (OSError, RuntimeError):
        return frozenset()


def _family_with(letter: str) -> str | None:
    """That of an installed font that has the letter: "" for the usual one, and None for none."""
    from matplotlib import font_manager

    if letter.isascii() or ord(letter) in _letters(
        font_manager.findfont(font_manager.FontProperties())
    ):
        return ""
    return _fallback(letter)


@cache
def _fallback(letter: str) -> str | None:
    from matplotlib import font_manager

    fonts: list[Any] = font_manager.fontManager.ttflist
    for font in sorted(fonts, key=lambda font: ("Sans" not in font.name, font.name)):
        is_plain = font.style == "normal" and font.weight in (400, "normal", "regular", 500)
        # "Last Resort" has a box for everything, and the mathematical fonts misplace letters.
        is_for_text = not font.name.startswith(("Last Resort", "cm", "STIX"))
        if is_plain and is_for_text and ord(letter) in _letters(font.fname):
            return str(font.name)
    return None


@cache
def _say_once() -> None:
    advise(
        f"no installed font has some letters of the labels, so they are drawn as {BOX}: install "
        "one, such as Noto Sans CJK, and clear matplotlib's cache; or use the report"
    )


def drawable(text: str) -> str:
    """With a box for each letter that no font has, which matplotlib would warn of one by one."""
    shown = "".join(BOX if _family_with(letter) is None else letter for letter in text)
    if shown != text:
        _say_once()
    return shown


def add_fallbacks(figure: FigureBase) -> None:
    """Give each text in the figure the further fonts that its letters need."""
    from matplotlib.text import Text

    for text in figure.findobj(Text):
        if further := sorted(filter(None, set(map(_family_with, text.get_text())))):
            text.set_fontfamily([*text.get_fontfamily(), *further])
