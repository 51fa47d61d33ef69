"""Parquet files."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any

import numpy as np

from divsol._base.extras import optional
from divsol._base.limits import MAX_FILE_BYTES, check_limit
from divsol._files.rows import Batch, EvenRows, Grid, as_cell, head_of
from divsol._files.text import Source
from divsol.errors import InputError

_BATCH_ROWS = 1024  # few, since a short file can repeat a long text in every row


def is_parquet(file: Source) -> bool:
    return file.magic.startswith(b"PAR1")


@contextmanager
def _as_input_error(arrow: Any) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (arrow.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(f"the Parquet file is truncated or damaged ({error})") from None


def _check_size(size: int) -> None:
    check_limit(size, MAX_FILE_BYTES, "bytes, once unpacked,", "keep fewer rows or columns")


def parquet_grid(file: Source) -> Grid:
    arrow = optional("pyarrow", "tables", "reading Parquet")
    parquet = optional("pyarrow.parquet", "tables", "reading Parquet")
    with _as_input_error(arrow):
        content = parquet.ParquetFile(arrow.BufferReader(file.data()))
        about, names = content.metadata, content.schema_arrow.names
        _check_size(sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups)))
        _check_size(about.num_rows * len(names))  # as text, each cell would take a byte at least
    if not names:
        raise InputError("there are no columns")
    # pandas stores an unnamed index last, where its CSV has it first.
    order = sorted(range(len(names)), key=lambda at: names[at] != "__index_level_0__")

    header = [as_cell(names[at].replace("__index_level_0__", "")) for at in order]

    def batches(start: int) -> Iterator[Batch]:
        if start == 0:
            yield np.zeros(1, np.int64), [header]
        done = size = 0
        with _as_input_error(arrow):
            for batch in content.iter_batches(_BATCH_ROWS, use_threads=False):
                size += batch.nbytes
                _check_size(size)
                skipped = min(max(start - 1 - done, 0), batch.num_rows)
                lines = np.arange(done + skipped, done + batch.num_rows) + 1
                texts = [_texts(arrow, batch.column(at)[skipped:], file.decimal) for at in order]
                cells = list(chain.from_iterable(zip(*texts, strict=True)))
                yield lines, EvenRows(cells, len(order), False)
                done += batch.num_rows

    rows = (zip(lines.tolist(), cells, strict=True) for lines, cells in batches(0))
    return Grid(head_of(chain.from_iterable(rows)), batches, has_header=True, row_word="row")


def _texts(arrow: Any, column: Any, decimal: str | None) -> list[str]:
    if arrow.types.is_integer(column.type) and not column.null_count:
        return list(map(str, column.to_numpy().tolist()))
    is_plain = arrow.types.is_float64(column.type)  # a missing value becomes NaN
    values = column.to_numpy(zero_copy_only=False).tolist() if is_plain else column.to_pylist()
    return [as_cell(value, decimal) for value in values]
