"""Zip archives, within the limit on a file's size."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from divsol._base.limits import MAX_FILE_BYTES, check_limit
from divsol.errors import InputError

ZIP_MAGIC = b"PK\3\4"


@contextmanager
def opened_archive(data: bytes) -> Iterator[zipfile.ZipFile]:
    """A member that is longer than it says fails its checksum when it is read."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            check_limit(size, MAX_FILE_BYTES, "bytes, once unpacked,", "save less of it, or as CSV")
            if any(member.compress_type not in (0, 8) for member in archive.infolist()):
                raise InputError("the archive is packed by a method that is not supported")
            yield archive
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"the archive is truncated, damaged or encrypted ({error})") from None


def member_names(data: bytes) -> list[str]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.namelist()
    except (zipfile.BadZipFile, RuntimeError, ValueError):
        return []
