"""LAZ files with chunks of varying size, put together from files of one chunk each."""

import struct
from collections.abc import Sequence


def _table(chunks: Sequence[tuple[int, int]]) -> bytes:
    """Each chunk's points and bytes, in LASzip's arithmetic code. For so few numbers its models
    have not yet adapted, and every symbol is as likely as any other."""
    base, length, size = 0, 2**32 - 1, 4

    def narrow(start: int, new_length: int) -> None:
        nonlocal base, length, size
        base, length = base + start, new_length
        while length < 2**24:
            base, length, size = base << 8, length << 8, size + 1

    def symbol(value: int, count: int) -> None:
        low, high = ((2**31 // count * k >> 16) * (length >> 15) for k in (value, value + 1))
        narrow(low, (length if value == count - 1 else high) - low)

    for before, chunk in zip([(0, 0), *chunks], chunks):
        for step in (new - old for old, new in zip(before, chunk)):
            bits = (step - 1 if step > 0 else -step).bit_length()
            symbol(bits, 33)
            if bits == 0:
                half = length >> 13 << 12
                narrow(step * half, length - half if step else half)
                continue
            value, raw = step - 1 if step > 0 else step + 2**bits - 1, max(bits - 8, 0)
            symbol(value >> raw, 2**(bits - raw))
            narrow(value % 2**raw * (length >> raw), length >> raw)
    return struct.pack("<II", 0, len(chunks)) + (base + length // 2).to_bytes(size, "big")


def joined_laz(parts: Sequence[bytes]) -> bytes:
    """Of files of LAS 1.4 with one header. An empty part is a chunk of no points, as in lazrs."""
    first = next(part for part in parts if part)
    start, = struct.unpack_from("<I", first, 96)
    empty = b"" if first[104] % 64 >= 6 else b"\1\0\0\0"
    counts = [struct.unpack_from("<Q", part, 247)[0] if part else 0 for part in parts]
    bodies = [part[start + 8:struct.unpack_from("<Q", part, start)[0]] if part else empty
              for part in parts]
    header = bytearray(first[:start])
    struct.pack_into("<I", header, 107, 0)
    struct.pack_into("<Q", header, 247, sum(counts))
    struct.pack_into("<i", header, header.index(b"laszip encoded") + 52 + 12, -1)
    points = b"".join(bodies)
    return (bytes(header) + struct.pack("<Q", start + 8 + len(points)) + points +
            _table([(count, len(body)) for count, body in zip(counts, bodies)]))
