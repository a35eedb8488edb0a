"""Writes part.ply beside this file: a drilled block in millimetres, scanned all round."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

SIZE = np.array([60.0, 40.0, 12.0])
# Each bore's x, y, diameter and depth. Those as deep as the block go through it.
BORES = [(14, 20, 12, 12), (32, 11, 8, 12), (32, 29, 6, 12), (47, 20, 10, 7)]
POINTS_PER_AREA, NOISE = 4, 0.02


def part() -> Points:
    random = np.random.default_rng(1)

    def uniform(area: float, columns: int) -> Points:
        return random.random((round(POINTS_PER_AREA * area), columns))

    sides = []
    for axis in range(3):
        for level in (0, SIZE[axis]):
            sides.append(SIZE * uniform(SIZE.prod() / SIZE[axis], 3))
            sides[-1][:, axis] = level
    points = np.vstack(sides)
    for x, y, diameter, depth in BORES:
        inside = np.hypot(points[:, 0] - x, points[:, 1] - y) < diameter / 2
        if depth < SIZE[2]:
            points[inside & (points[:, 2] == SIZE[2]), 2] -= depth
        else:
            points = points[~inside]
        turn, down = (uniform(np.pi * diameter * depth, 2) * [2 * np.pi, depth]).T
        wall = [x + diameter / 2 * np.cos(turn), y + diameter / 2 * np.sin(turn), SIZE[2] - down]
        points = np.vstack([points, np.column_stack(wall)])
    return np.asarray(points + random.normal(0, NOISE, points.shape))


if __name__ == "__main__":
    cloud = part().astype("<f4")
    fields = "".join(f"property float {name}\n" for name in "xyz")
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(cloud)}\n{fields}"
    Path(__file__).with_suffix(".ply").write_bytes(f"{header}end_header\n".encode() + cloud.data)
