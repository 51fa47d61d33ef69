"""Parquet files."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from divsol._base.extras import optional
from divsol._base.limits import MAX_FILE_BYTES, check_limit
from divsol._files.rows import BATCH_CELLS, Grid, Row, as_cell, grid_of
from divsol._files.text import Source
from divsol.errors import InputError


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
    # pandas stores an unnamed index last, where its CSV has it first.
    order = sorted(range(len(names)), key=lambda at: names[at] != "__index_level_0__")

    def rows() -> Iterator[Row]:
        yield 0, [as_cell(names[at].replace("__index_level_0__", "")) for at in order]
        done = size = 0
        with _as_input_error(arrow):
            for batch in content.iter_batches(64 + BATCH_CELLS // len(names), use_threads=False):
                size += batch.nbytes
                _check_size(size)
                texts = [
                    [as_cell(value, file.decimal) for value in batch.column(at).to_pylist()]
                    for at in order
                ]
                yield from enumerate(map(list, zip(*texts, strict=True)), done + 1)
                done += batch.num_rows

    return grid_of(rows, has_header=True, row_word="row")
