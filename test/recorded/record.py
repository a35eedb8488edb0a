"""Writes what a build finds in the samples and in generated clouds to results.txt: `./dev record`.

Renew it only for a change that is meant to alter results, and read the difference.
"""

import hashlib
import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from support import ROOT, Array, depth_frame, drilled, grid, plate, room, write_pcd
from support.labelled import detect

RESULTS = Path(__file__).with_name("results.txt")


def rough_plate() -> Array:
    """Noise of 1.5 spacings, and one stray in fifty."""
    random = np.random.default_rng(2)
    points = plate(30_000, 0.05)
    return np.vstack([points + random.normal(0, 0.0087, points.shape),
                      random.uniform([0, 0, -0.2], [1, 1, 0.2], (600, 3))])


GENERATED: dict[str, Callable[[], Array]] = {
    "rough_plate": rough_plate,
    "scan_lines": lambda: drilled(grid(500, 40), height=0.02) + [-0.5, -0.5, 2],
    "room": room,
    "depth_frame": lambda: depth_frame(160, 120),
}
# Each cloud in the view that is chosen for it, and in the others that serve it.
CASES = [f"{cloud} {view}" for cloud, views in {
    "vase.ply": "auto", "board.pcd": "auto surface", "tiles/ne.laz": "auto surface",
    "rough_plate": "auto surface", "scan_lines": "auto sensor top", "room": "auto",
    "depth_frame": "auto surface top",
}.items() for view in views.split()]


def digest(values: Any) -> str:
    return hashlib.sha256(np.ascontiguousarray(values).tobytes()).hexdigest()[:16]


def rounded(values: Any) -> Any:
    return (np.round(values, 6) + 0.0).tolist()


def loop_record(loop: Any) -> dict[str, Any]:
    shape = loop.get("shape") or {"type": None, "length": 0, "width": 0}
    lengths = [*loop["center"], loop["diameter"], loop["perimeter"], np.sqrt(loop["area"]),
               shape["length"], shape["width"]]
    return {"kind": loop["kind"], "closed": loop["closed"], "shape": shape["type"],
            "cause": loop["cause"], "missing": loop["missing"], "points": len(loop["indices"]),
            "indices": digest(np.array(loop["indices"], "<i8")),
            "normal": rounded(loop["normal"]), "lengths": rounded(lengths)}


def records(program: Path, case: str, folder: Path) -> list[dict[str, Any]]:
    """One record of the whole result, and one of each loop."""
    name, view = case.split()
    scan = ROOT / "data" / name
    if name in GENERATED:
        # Rounding hides the last bits of a sine, which differ between processors.
        height = 120 if name == "depth_frame" else 1
        scan = write_pcd(folder / "generated.pcd", GENERATED[name]().round(5), height=height)
    result = detect(program, scan, folder, "--view", view)
    fields = {field: digest(np.nan_to_num(result.records[field], nan=-1))
              for field in ("x", "lodd_score", "lodd_class", "lodd_loop")}
    whole = {"view": result.report["view"], "spacing": rounded(result.report["spacing"]),
             "classes": np.bincount(result.records["lodd_class"]).tolist(), **fields}
    return [whole, *map(loop_record, result.report["loops"])]


def recorded(case: str) -> list[dict[str, Any]]:
    lines = (line.split(": ", 1) for line in RESULTS.read_text().splitlines())
    return [json.loads(record) for name, record in lines if name == case]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        RESULTS.write_text("".join(
            f"{case}: {json.dumps(record)}\n"
            for case in CASES for record in records(Path(sys.argv[1]), case, Path(scratch))))
