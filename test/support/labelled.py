"""Runs any build of the command on a scan, and reads its results with NumPy alone."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from support import Array, call

INVALID = 5


@dataclass
class Labelled:
    """A report, and the header and records of the binary PCD that was written with it."""

    report: Any
    header: bytes
    records: Array

    @property
    def points(self) -> Array:
        """NaN in the rows that took no part."""
        points: Array = np.column_stack([self.records[axis] for axis in "xyz"]).astype(float)
        points[self.records["lodd_class"] == INVALID] = np.nan
        return points

    def write_without(self, rows: Array, path: Path) -> Path:
        """Writes the same cloud with NaN in these rows, so that it keeps its grid."""
        records = self.records.copy()
        for axis in "xyz":
            records[axis][rows | (records["lodd_class"] == INVALID)] = np.nan
        path.write_bytes(self.header + records.tobytes())
        return path


def detect(program: Path, scan: Path, folder: Path, *options: object) -> Labelled:
    output = folder / "labelled.pcd"
    report = call(program, "detect", scan, "-o", output, "--report", "-", *options).stdout
    head, mark, body = output.read_bytes().partition(b"DATA binary\n")
    lines = {key: values for key, *values in map(bytes.split, head.splitlines())}
    keys = (b"FIELDS", b"TYPE", b"SIZE", b"COUNT")
    columns = zip(*(map(bytes.decode, lines[key]) for key in keys))
    # Every field of padding is named "_".
    layout = [(f"_{i}" if name == "_" else name, f"<{kind.lower()}{size}",
               () if count == "1" else (int(count),))
              for i, (name, kind, size, count) in enumerate(columns)]
    records = np.frombuffer(body, layout, int(lines[b"POINTS"][0]))
    return Labelled(json.loads(report), head + mark, records)
