"""XML, with no entities and with the line of each element."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from divsol._files.text import at_line
from divsol.errors import InputError

NO_ENTITIES = "XML entities are not supported, since they can expand without limit"


@dataclass(slots=True)
class Element:
    tag: str  # without its namespace's prefix
    line: int
    attributes: dict[str, str]
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def within(self, tag: str) -> Iterator["Element"]:
        """The outermost elements with this tag below this one, in the file's order."""
        waiting = self.children[::-1]
        while waiting:
            element = waiting.pop()
            if element.tag == tag:
                yield element
            else:
                waiting += element.children[::-1]


def root_at(text: str, tag: str) -> re.Match[str] | None:
    return re.search(rf"<(\w+:)?{tag}[\s>]", text)


def parse_xml(text: str, tag: str) -> Element:
    """The text is decoded already, so its declaration is skipped, with any title above it."""
    if "<!ENTITY" in text:
        raise InputError(NO_ENTITIES)
    root = root_at(text, tag)
    if root is None:
        raise InputError(f"there is no <{tag}> element")
    skipped = text.count("\n", 0, root.start())
    parser, open_ones = expat.ParserCreate(), [Element("", 0, {})]

    def start(name: str, attributes: dict[str, str]) -> None:
        element = Element(name.rpartition(":")[2], skipped + parser.CurrentLineNumber, attributes)
        open_ones[-1].children.append(element)
        open_ones.append(element)
        if len(open_ones) > 200:
            raise at_line(element.line, "the XML is nested too deeply")

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_ones.pop()
    parser.CharacterDataHandler = lambda piece: open_ones[-1].pieces.append(piece)
    try:
        parser.Parse(text[root.start() :], True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise at_line(
            skipped + error.lineno, f"the XML is truncated or malformed ({cause})"
        ) from None
    return open_ones[0].children[0]
