"""Writing a file whole or not at all."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from divsol._files.text import as_path


def is_read_only(path: Path) -> bool:
    """Renaming would replace such a file, and so would anything that root does."""
    return path.is_file() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


@contextmanager
def replacing(path: object) -> Iterator[BinaryIO]:
    """Yield a new file, which takes the path's place only if all goes well."""
    named = as_path(path)
    if named.exists() and not named.is_file():  # a pipe or a device cannot be replaced
        with named.open("wb") as stream:
            yield stream
        return
    target = named.resolve()
    if is_read_only(target):
        raise PermissionError(errno.EACCES, "The file is read-only", str(named))
    draft = target.with_name(f".divsol-{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        if error.filename is not None:
            error.filename = str(named)
        raise
    finally:
        if draft.exists():
            draft.unlink()
