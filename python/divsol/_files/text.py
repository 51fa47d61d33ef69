"""A file as text, however it was saved."""

import codecs
import gzip
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from io import BufferedReader, BytesIO
from itertools import chain
from pathlib import Path
from typing import SupportsIndex

from divsol._base import checks
from divsol._base.limits import MAX_FILE_BYTES
from divsol.errors import InputError, NoSolution, advise

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
HEAD_CHARACTERS = 50_000
_CHUNK = 2**22
_BLOCK = 2**18
_MAGIC_BYTES = 128


def at_line(line: SupportsIndex, message: str) -> InputError:
    return InputError(f"line {line}: {message}")


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise checks.wrong("path", "a file's path", path)
    return Path(path)


@contextmanager
def blamed_on(path: Path) -> Iterator[None]:
    """Put the file's name in front of any error about its content."""
    try:
        yield
    except NoSolution:
        raise
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror or error}") from None


def blocks(text: str, start: int = 0, stop: int | None = None) -> Iterator[str]:
    """The text in pieces of whole lines, so that it is never copied whole."""
    stop = len(text) if stop is None else stop
    while start < stop:
        end = text.find("\n", start + _BLOCK, stop) + 1 or stop
        yield text[start:end]
        start = end


class Source:
    """A file that is read only when asked, so a reader of a binary format can just take `path`.

    `text` has plain newlines. `decimal` is the user's word on the decimal mark, if any.
    """

    def __init__(
        self,
        path: Path,
        text: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
    ) -> None:
        self.path = path
        self.decimal = decimal
        self._encoding = encoding
        self._text = text
        self.suffix = Path(path.name.lower().removesuffix(".gz")).suffix

    @classmethod
    @contextmanager
    def opened(
        cls, path: object, encoding: str | None = None, decimal: str | None = None
    ) -> Iterator["Source"]:
        file = as_path(path)
        with blamed_on(file):
            file.stat()
            yield cls(file, None, decimal, encoding)

    @cached_property
    def _piped(self) -> bytes | None:
        """A pipe can be read only once."""
        return None if self.path.is_file() else _read_bytes(self.path)

    def data(self) -> bytes:
        """The bytes, unzipped if they are gzipped."""
        return _read_bytes(self.path) if self._piped is None else self._piped

    @cached_property
    def magic(self) -> bytes:
        """The first bytes, by which a binary format shows itself."""
        if self._text is not None:
            return b""
        if self._piped is not None:
            return self._piped[:_MAGIC_BYTES]
        with self.path.open("rb") as raw, suppress(EOFError, zlib.error, gzip.BadGzipFile):
            return (gzip.GzipFile(fileobj=raw) if _is_gzip(raw) else raw).read(_MAGIC_BYTES)
        return b""

    @property
    def is_binary(self) -> bool:
        return b"\0" in self.magic and not (self._encoding or _marked_encoding(self.magic))

    @property
    def text(self) -> str:
        if self._text is None:
            self._text = self.decoded(self.data())
        return self._text

    def decoded(self, data: bytes) -> str:
        text = _decode(data, self._encoding, self.path)
        del data  # a large file must not be held three times
        for ending in ("\r\r\n", "\r\n", "\r") if "\r" in text else ():
            text = text.replace(ending, "\n")
        text = text.lstrip("\ufeff").rstrip("\x1a")
        if "\0" in text:
            raise InputError(
                "this is not a text file, nor of a binary format that divsol reads; a saved "
                "result is opened with load or show"
            )
        if not text or text.isspace():
            raise InputError("the file is empty")
        return text

    @property
    def head(self) -> str:
        """Enough of the text to tell its format."""
        return self.text[:HEAD_CHARACTERS]

    @cached_property
    def last_line(self) -> int:
        return self.text.rstrip().count("\n") + 1

    def lines(self) -> Iterator[tuple[int, str]]:
        """The non-blank lines, stripped, with their numbers. They are cut lazily."""
        cut = (block.removesuffix("\n").split("\n") for block in blocks(self.text))
        for number, line in enumerate(chain.from_iterable(cut), 1):
            if stripped := line.strip():
                yield number, stripped

    def truncated(self, what: str) -> InputError:
        return at_line(self.last_line, f"the file ends too early: {what}")


def _is_gzip(raw: BufferedReader) -> bool:
    return raw.peek(2)[:2] == b"\x1f\x8b"


def _read_bytes(path: Path) -> bytes:
    too_large = InputError(
        f"the content is past the limit of {MAX_FILE_BYTES:,} bytes: build the problem from "
        "arrays instead"
    )
    if path.stat().st_size > MAX_FILE_BYTES:
        raise too_large
    with path.open("rb") as raw:
        is_gzip = _is_gzip(raw)
        stream = gzip.GzipFile(fileobj=raw) if is_gzip else raw
        try:
            if is_gzip and raw.seekable():  # measure first, so that a bomb takes no memory
                stream.seek(MAX_FILE_BYTES)
                if stream.read(1):
                    raise too_large
                stream.seek(0)
            content = BytesIO()
            while chunk := stream.read(_CHUNK):
                content.write(chunk)
                if content.tell() > MAX_FILE_BYTES:
                    raise too_large
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(f"the gzip data is truncated or damaged ({error})") from None
    return content.getvalue()


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None


def _declared_encoding(data: bytes) -> str | None:
    """What an XML declaration says, unless it is a Unicode one, which shows for itself."""
    declaration = data[:200].partition(b"?>")[0].replace(b"'", b'"').lower()
    name = declaration.partition(b'encoding="')[2].partition(b'"')[0].decode("ascii", "replace")
    return (
        name if declaration.startswith(b"<?xml") and name and not name.startswith("utf") else None
    )


def _decode(data: bytes, encoding: str | None, path: Path) -> str:
    known = encoding or _marked_encoding(data) or _declared_encoding(data)
    try:
        return data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if known:
            raise at_line(line, f"the text is not valid {known}") from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"unknown encoding {known!r}") from None
    lenient = data.decode("utf-8", "replace")
    faults = lenient.count("\ufffd")
    if len(lenient) - len(lenient.encode("ascii", "ignore")) > 2 * faults and b"\0" not in data:
        raise at_line(line, "the text is mostly UTF-8, but not here: mend it, or give encoding=")
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        if b"\0" in data:
            return "\0"
        raise at_line(
            line, "the text is not UTF-8: name its code page with encoding= (--encoding)"
        ) from None
    if "\0" not in text:
        advise(
            f"{path}: line {line} is not UTF-8, so the file is read as Windows-1252; if names "
            "look wrong, give encoding= (--encoding)"
        )
    return text
