"""Cuts holes as wide as the report's `smallest_hole` all over scans, and counts those found.

The cuts lie where a scan is flat, checked, clear of loops, and sampled at its usual spacing or
finer. `./dev accuracy SCAN...` prints this table too.
"""

import argparse
import tempfile
from pathlib import Path

from support.cuts import cut_holes
from tables import print_table


def smallest_holes_found(
    program: Path, scans: list[Path], seed: int = 1, scale: float = 1, misses: bool = False
) -> None:
    rows, found, cuts = [], 0, 0
    for scan in scans:
        with tempfile.TemporaryDirectory() as folder:
            trial = cut_holes(program, scan, Path(folder), seed=seed, scale=scale)
        found, cuts = found + trial.found.sum(), cuts + len(trial.found)
        rows.append([
            f"`{scan.name}`", trial.view, f"{trial.width:.3g}",
            f"{trial.width / trial.spacing:.1f}" if trial.spacing else "",
            f"{trial.found.sum()} of {len(trial.found)}" if len(trial.found) else "no place to cut",
        ])
        if misses:
            for centre in trial.centres[~trial.found]:
                print(f"{scan.name}: missed at", *centre)
    print_table(["Scan", "View", "Width of the cuts", "In spacings", "Found"],
                [*rows, ["All", "", "", "", f"{found} of {cuts}"]])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("scans", type=Path, nargs="+")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the width of the cuts")
    parser.add_argument("--misses", action="store_true", help="prints where a cut was not found")
    smallest_holes_found(**vars(parser.parse_args()))
