"""Writing a file whole or not at all."""

import errno
import os
import shutil
import stat
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from divsol._files.text import as_path


def _is_replaceable(path: Path) -> bool:
    """A pipe or a device is not. Unlike `exists`, this raises on a name that cannot be used."""
    try:
        return stat.S_ISREG(path.stat().st_mode)
    except FileNotFoundError:
        return True


def _target_and_draft(named: Path) -> tuple[Path, Path]:
    target = Path(os.path.realpath(named))
    # Renaming would replace a read-only file, and root may write to any.
    if target.is_file() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "The file is read-only", str(named))
    return target, target.with_name(f".divsol-{uuid.uuid4().hex}.tmp")


def check_writable(path: Path) -> None:
    """Raise the OSError that `replacing` would, and leave nothing behind."""
    if _is_replaceable(path):
        _, draft = _target_and_draft(path)
        draft.touch(exist_ok=False)
        draft.unlink()


@contextmanager
def replacing(path: object) -> Iterator[BinaryIO]:
    """Yield a new file, which takes the path's place only if all goes well."""
    named = as_path(path)
    if not _is_replaceable(named):
        with named.open("wb") as stream:
            yield stream
        return
    target, draft = _target_and_draft(named)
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
