"""LAS files for the tests, written and read from the specification, apart from the product."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from . import Array

SIZES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67]
# Who defines a record, its number, and its body.
Record = tuple[bytes, int, bytes]


def wkt_record(wkt: str) -> Record:
    return b"LASF_Projection", 2112, wkt.encode() + b"\0"


def keys_record(keys: dict[int, int]) -> Record:
    numbers = [1, 1, 0, len(keys)] + [n for key in sorted(keys) for n in (key, 0, 1, keys[key])]
    return b"LASF_Projection", 34735, struct.pack(f"<{len(numbers)}H", *numbers)


def extra_record(*fields: tuple[int, str]) -> Record:
    """Describes extra bytes, each by its type's code and its name."""
    return b"LASF_Spec", 4, b"".join(struct.pack("<2xBx32s156x", code, name.encode())
                                     for code, name in fields)


def _packed(records: Sequence[Record], length: str) -> bytes:
    return b"".join(struct.pack(f"<H16sH{length}32s", 0, user, number, len(body), b"note") + body
                    for user, number, body in records)


def write_las(
    path: Path, points: Array, records: Sequence[Record] = (), *, minor: int = 4,
    point_format: int = 6, scale: Any = 0.001, offset: Any = 0, classes: Any = 2, returns: Any = 1,
    rest: Array | None = None, extended: Sequence[Record] = (), encoding: int | None = None,
) -> Path:
    """`rest` is each record's bytes after x, y and z, in place of the classes and returns."""
    scales, offsets = np.broadcast_to(scale, 3), np.broadcast_to(offset, 3)
    if rest is None:
        rest = np.zeros((len(points), SIZES[point_format] - 12), np.uint8)
        rest[:, 2] = np.asarray(returns) * (9 if point_format < 6 else 17)
        rest[:, 3 if point_format < 6 else 4] = classes
    whole = np.round((points - offsets) / scales).astype("<i4", order="C")
    body = np.hstack([whole.view(np.uint8), rest])
    size = {3: 235, 4: 375, 5: 393}.get(minor, 227)
    before = _packed(records, "H")
    if encoding is None:
        encoding = 16 if minor >= 4 else 0
    header = bytearray(size)
    struct.pack_into("<4sHH16sBB", header, 0, b"LASF", 7, encoding, b"a project's GUID", 1, minor)
    struct.pack_into("<32s32xHH", header, 26, b"a scanner", 60, 2020)
    struct.pack_into("<HIIBHI", header, 94, size, size + len(before), len(records), point_format,
                     body.shape[1], len(points) if point_format < 6 else 0)
    struct.pack_into("<6d", header, 131, *scales, *offsets)
    if minor >= 4:
        end = size + len(before) + body.size
        struct.pack_into("<QIQ", header, 235, end if extended else 0, len(extended), len(points))
    path.write_bytes(bytes(header) + before + body.tobytes() + _packed(extended, "Q"))
    return path


@dataclass
class Las:
    header: bytes
    records: list[Record]
    extended: list[Record]
    # Each point's record; none for LAZ.
    rows: Array

    @property
    def points(self) -> Array:
        scales, offsets = np.frombuffer(self.header, "<f8", 6, 131).reshape(2, 3)
        points: Array = self.rows[:, :12].copy().view("<i4") * scales + offsets
        return points

    def extra(self, name: str) -> Array:
        """An extra field of one value."""
        types = ["u1", "i1", "<u2", "<i2", "<u4", "<i4", "<u8", "<i8", "<f4", "<f8"]
        body = next(body for *kind, body in self.records if kind == [b"LASF_Spec", 4])
        at = SIZES[self.header[104]]
        for code, options, own in struct.iter_unpack("<2xBB32s156x", body):
            size = np.dtype(types[code - 1]).itemsize if code else options
            if own.rstrip(b"\0") == name.encode():
                values: Array = self.rows[:, at:at + size].copy().view(types[code - 1]).ravel()
                return values
            at += size
        raise KeyError(name)


def _unpacked(data: bytes, at: int, count: int, length: str) -> list[Record]:
    records, layout = [], struct.Struct(f"<2x16sH{length}32x")
    for _ in range(count):
        user, number, size = layout.unpack_from(data, at)
        at += layout.size + size
        records.append((user.rstrip(b"\0"), number, data[at - size:at]))
    return records


def read_las(path: Path) -> Las:
    data = path.read_bytes()
    size, start, records, point_format, stride, count = struct.unpack_from("<HIIBHI", data, 94)
    after, extended = 0, 0
    if data[25] >= 4:
        after, extended, count = struct.unpack_from("<QIQ", data, 235)
    rows = np.frombuffer(data, np.uint8, 0 if point_format & 128 else count * stride, start)
    return Las(data[:size], _unpacked(data, size, records, "H"),
               _unpacked(data, after, extended, "Q"), rows.reshape(-1, stride))
