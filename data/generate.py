"""Writes the sample clouds beside this file: `./dev samples`."""

from pathlib import Path

import numpy as np
import pcl_lodd
from numpy.typing import NDArray

Points = NDArray[np.float64]

UTM_32N = (
    'PROJCS["WGS 84 / UTM zone 32N",GEOGCS["WGS 84",DATUM["WGS_1984",'
    'SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],'
    'UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],'
    'PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",9],'
    'PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],'
    'PARAMETER["false_northing",0],UNIT["metre",1],AUTHORITY["EPSG","32632"]]'
)


def vase(count: int = 70_000) -> Points:
    """A fluted vase with a closed foot, an open mouth, and five holes in its wall."""
    random = np.random.default_rng(1)

    def wall(turn: Points, height: Points) -> Points:
        radius = 0.075 + 0.042 * np.sin(2 * np.pi * height / 0.29 + 0.1)
        radius = radius * (1 + 0.03 * np.cos(14 * turn + 18 * height))
        return np.column_stack([radius * np.cos(turn), radius * np.sin(turn), height])

    # Thinning by the area that each sample stands for makes the density even.
    turn, height = random.uniform(0, 2 * np.pi, 3 * count), random.uniform(0, 0.26, 3 * count)
    points = wall(turn, height)
    across, up = wall(turn + 1e-6, height) - points, wall(turn, height + 1e-6) - points
    area = np.linalg.norm(np.cross(across, up), axis=1)
    points = points[random.random(len(area)) < area / area.max()][:count]
    density = count / (area.mean() * 1e12 * 2 * np.pi * 0.26)

    foot = random.uniform(-0.1, 0.1, (round(0.04 * density), 3)) * np.array([1, 1, 0])
    edge = wall(np.arctan2(foot[:, 1], foot[:, 0]), foot[:, 2])
    points = np.vstack([points, foot[np.linalg.norm(foot, axis=1) < np.linalg.norm(edge, axis=1)]])
    holes = [(-1.2, 0.085, 0.027), (-0.5, 0.055, 0.015), (-0.55, 0.135, 0.012),
             (-1.5, 0.035, 0.009), (-1.1, 0.165, 0.008)]
    for hole_turn, hole_height, radius in holes:
        offset = points - wall(np.array([hole_turn]), np.array([hole_height]))
        ragged = 1 + 0.15 * np.sin(3 * np.arctan2(offset[:, 2], offset[:, 0]) + 200 * radius)
        points = points[np.linalg.norm(offset, axis=1) > radius * ragged]
    noisy: Points = points + random.normal(0, 1e-4, points.shape)
    return noisy


def board() -> Points:
    """Sixty degrees of a 32-ring lidar's frame: a calibration board, before a wall and a floor.

    The board is 2 m away, and its four holes are 0.24 m wide.
    """
    elevation, azimuth = np.meshgrid(np.radians(np.linspace(20, -20, 32)),
                                     np.radians(np.linspace(30, -30, 300)), indexing="ij")
    rays = np.stack([np.cos(elevation) * np.cos(azimuth), np.cos(elevation) * np.sin(azimuth),
                     np.sin(elevation)], -1)
    centre, across = np.array([2, 0, 0]), np.array([0.2, 0.96**0.5, 0])
    normal = np.cross(across, np.array([0, 0, 1]))
    to_board = centre @ normal / (rays @ normal)
    met = to_board[..., None] * rays - centre
    a, b = np.abs(met @ across), np.abs(met[..., 2])
    hits = (a < 0.7) & (b < 0.5) & (np.hypot(a - 0.25, b - 0.2) > 0.12)
    to_room = 1 / np.maximum(rays[..., 0] / 4, rays[..., 2] / -1.2)
    ranges = np.where(hits, to_board, to_room) + np.random.default_rng(3).normal(0, 0.008, a.shape)
    frame: Points = ranges[..., None] * rays
    return frame


def landscape(count: int = 60_000) -> tuple[Points, Points]:
    """Airborne points in UTM, with trees and an island in a lake; and their classes."""
    random = np.random.default_rng(4)
    east, north = random.uniform(-150, 150, (2, count))
    shore = 60 + 12 * np.sin(3 * np.arctan2(north, east))
    dry = (np.hypot(east, north) > shore) | (np.hypot(east - 20, north) < 18)
    crowns = (np.sin(east / 4) * np.sin(north / 5) > 0.5) & (north > 80)
    height = 300 + 4 * np.sin(east / 60) + crowns * random.uniform(2, 20, count)
    points = np.column_stack([east + 500_150, north + 5_400_150, height]).round(2)
    return points[dry], np.where(crowns, 5, 2).astype(np.uint8)[dry]


def write_tiles(folder: Path) -> None:
    """Four LAZ tiles, which meet in the middle of the lake."""
    points, classes = landscape()
    tiles = (points[:, :2] > (500_150, 5_400_150)) @ np.array([1, 2])
    folder.mkdir(exist_ok=True)
    for tile, name in enumerate(("sw", "se", "nw", "ne")):
        cloud = pcl_lodd.Cloud(points[tiles == tile], {"classification": classes[tiles == tile]},
                               crs=UTM_32N)
        pcl_lodd.write(folder / f"{name}.laz", cloud)


def blobs() -> Points:
    """Three blobs in four dimensions, with their label last."""
    random = np.random.default_rng(2)
    label = np.arange(450) % 3
    return np.column_stack([random.normal(size=(450, 4)) + 5 * np.eye(4)[label], label])


def main() -> None:
    folder = Path(__file__).parent
    points = vase()
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(points)}\n"
    header += "".join(f"property float {axis}\n" for axis in "xyz") + "end_header\n"
    (folder / "vase.ply").write_bytes(header.encode() + points.astype("<f4").tobytes())
    frame = board()
    height, width, _ = frame.shape
    header = "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\n"
    header += f"WIDTH {width}\nHEIGHT {height}\nVIEWPOINT 0 0 0 1 0 0 0\n"
    header += f"POINTS {width * height}\nDATA binary\n"
    (folder / "board.pcd").write_bytes(header.encode() + frame.astype("<f4").tobytes())
    write_tiles(folder / "tiles")
    np.savetxt(folder / "blobs.csv", blobs(), "%.4g", ",", header="a,b,c,d,label", comments="")


if __name__ == "__main__":
    main()
