"""Feather and Arrow IPC, as a file or as the stream that Hugging Face datasets save."""

import struct
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.feather

from untangle_dash.readers.formats.frames import check_stored, read_stored
from untangle_dash.readers.formats.packed import signature
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table, batch_rows

_FILE, _STREAM, _FEATHER_1 = b"ARROW1\0\0", b"\xff\xff\xff\xff", b"FEA1\0\0\0\0"
SIGNATURES = (_FILE, _STREAM, _FEATHER_1)
# Positions of fields, as in Arrow's File.fbs and Message.fbs.
_DICTIONARIES, _BATCHES = 2, 3
_HEADER = 2
_DATA = 1
_LENGTH, _BUFFERS, _COMPRESSION = 0, 2, 3


def read_arrow(path: Path, limits: Limits, report: Report) -> Table:
    start = signature(path)
    if start.startswith(_FEATHER_1):
        return _read_feather_1(path, limits, report)
    is_file = start.startswith(_FILE)
    opener = pa.ipc.open_file if is_file else pa.ipc.open_stream
    with pa.memory_map(str(path)) as mapped:
        messages = _listed(mapped) if is_file else pa.ipc.MessageReader.open_stream(mapped)
        rows, size = _measure(messages)
    with path.open("rb") as file:
        schema = opener(file).schema
    check_stored(schema, rows, size, limits)

    def batches() -> Iterator[pa.RecordBatch]:
        # Not mapped: the metadata would then change with the file.
        with path.open("rb") as file:
            reader = opener(file)
            if is_file:
                reader = map(reader.get_batch, range(reader.num_record_batches))
            for batch in reader:
                yield from _slices(batch)

    return read_stored(schema, rows, batches, report)


def _read_feather_1(path: Path, limits: Limits, report: Report) -> Table:
    """This version is never compressed."""
    with warnings.catch_warnings(action="ignore"):  # that the format is deprecated
        table = pyarrow.feather.read_table(pa.BufferReader(path.read_bytes()))
    check_stored(table.schema, len(table), 0, limits)

    def batches() -> Iterator[pa.RecordBatch]:
        return (part for batch in table.to_batches() for part in _slices(batch))

    return read_stored(table.schema, len(table), batches, report)


def _slices(batch: pa.RecordBatch) -> Iterator[pa.RecordBatch]:
    batch.validate(full=True)  # Arrow's compiled code trusts the offsets
    step = batch_rows(batch.num_columns or 1)
    return (batch.slice(start, step) for start in range(0, len(batch), step))


def _listed(file: pa.MemoryMappedFile) -> Iterator[pa.Message]:
    """Yield the messages that a file's footer lists."""
    end = file.size() - 10
    (length,) = struct.unpack("<i", file.read_at(4, end))
    footer = _Flat.root(file.read_at(length, end - length))
    for field in (_DICTIONARIES, _BATCHES):
        for offset, _, _ in footer.structs(field, "<qi4xq"):
            file.seek(offset)
            yield pa.ipc.read_message(file)


def _measure(messages: Iterator[pa.Message]) -> tuple[int, int]:
    """Return the rows and the unpacked bytes. pyarrow tells neither without unpacking."""
    rows = size = 0
    for message in messages:
        if message.type == "schema":
            continue
        batch = _Flat.root(message.metadata.to_pybytes()).table(_HEADER)
        if message.type == "dictionary":
            batch = batch.table(_DATA)
        else:
            rows += batch.number(_LENGTH)
        body, packed = message.body, batch.place(_COMPRESSION)
        for offset, length in batch.structs(_BUFFERS, "<QQ"):
            # A compressed buffer starts with its full length.
            full = struct.unpack_from("<q", body, offset)[0] if packed and length else 0
            size += max(length, full)
    return rows, size


@dataclass(frozen=True)
class _Flat:
    """A table in a FlatBuffer."""

    data: bytes
    at: int

    @classmethod
    def root(cls, data: bytes) -> "_Flat":
        return cls(data, cls(data, 0)._follow(0))

    def place(self, field: int) -> int:
        """Return where a field is stored; 0 if it is not."""
        fields = self.at - self._read("<i", self.at)
        slot = 4 + 2 * field
        offset = self._read("<H", fields + slot) if slot < self._read("<H", fields) else 0
        return offset and self.at + offset

    def number(self, field: int) -> int:
        return self._read("<Q", at) if (at := self.place(field)) else 0

    def table(self, field: int) -> "_Flat":
        return _Flat(self.data, self._follow(self.place(field)))

    def structs(self, field: int, layout: str) -> Iterator[tuple[Any, ...]]:
        if at := self.place(field):
            start = self._follow(at) + 4
            stop = start + self._read("<I", start - 4) * struct.calcsize(layout)
            yield from struct.iter_unpack(layout, self.data[start:stop])

    def _follow(self, at: int) -> int:
        return at + self._read("<I", at)

    def _read(self, layout: str, at: int) -> int:
        return int(struct.unpack_from(layout, self.data, at)[0])
