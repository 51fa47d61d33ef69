"""Writing a file whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from divsol._files.text import as_path


@contextmanager
def replacing(path: object) -> Iterator[BinaryIO]:
    """Yield a new file, which takes the path's place only if all goes well."""
    named = as_path(path)
    if named.exists() and not named.is_file():  # a pipe or a device cannot be replaced
        with named.open("wb") as stream:
            yield stream
        return
    target = named.resolve()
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
