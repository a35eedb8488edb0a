"""Surveys with known voids, and the layers that come of them."""

from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr, osr
from scipy import ndimage, spatial

from . import Array
from .las import wkt_record, write_las

CORNER = np.array([500_000, 5_400_000, 0])
UTM = 32632
# A lake with an island, which has a pond, and two ponds on the seams of a 4 by 4 tiling.
LAKE, ISLAND, POND = ((60, 60), 40), ((60, 60), 22), ((60, 60), 8)
PONDS = [((150, 100), 12), ((100, 150), 6)]


def system(code: int | str) -> Any:
    """An EPSG system, whose x is its easting or longitude."""
    made = osr.SpatialReference()
    made.SetFromUserInput(f"EPSG:{code}")
    made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return made


def in_utm(path: Path, points: Array, **settings: Any) -> Path:
    return write_las(path, points + CORNER, [wkt_record(system(UTM).ExportToWkt())], offset=CORNER,
                     **settings)


def lakeland() -> Array:
    """200 m by 200 m from the origin, with a point about every 0.7 m, to the millimetre."""
    places = np.stack(np.meshgrid(*[np.arange(0, 200.1, 200 / 286)] * 2), -1).reshape(-1, 2)
    places += np.random.default_rng(1).uniform(-0.2, 0.2, places.shape)

    def within(disc: Any) -> Array:
        inside: Array = np.linalg.norm(places - disc[0], axis=1) < disc[1]
        return inside

    water = within(LAKE) & ~within(ISLAND) | within(POND) | within(PONDS[0]) | within(PONDS[1])
    places = places[~water]
    return np.column_stack([places, 300 + 3 * np.sin(places[:, 0] / 30)]).round(3)


def tiles_of(points: Array) -> list[Array]:
    """The rows of each of 4 by 4 tiles."""
    cells = (3.999999 * (points - points.min(0))[:, :2] / np.ptp(points, axis=0)[:2]).astype(int)
    return [np.flatnonzero(cells @ [1, 4] == tile) for tile in range(16)]


def features(path: Path, name: str) -> list[tuple[Any, dict[str, Any]]]:
    """The geometries and attributes of the layer `coverage` or `holes`. Each must be valid."""
    if name == "coverage" and path.suffix in (".shp", ".geojson"):
        path = path.with_suffix(".coverage" + path.suffix)
    source = ogr.Open(str(path))
    layer = source.GetLayerByName(name) if path.suffix == ".gpkg" else source.GetLayer()
    found = [(feature.GetGeometryRef().Clone(), feature.items()) for feature in layer]
    if not all(shape.IsValid() and "POLYGON" in shape.GetGeometryName() for shape, _ in found):
        raise AssertionError(f"{path} has a geometry that is no valid polygon")
    return [feature for feature in found if feature[1].get("Layer", name) == name]


def polygons(path: Path) -> list[list[bytes]]:
    """Both layers' geometries, for comparing exactly."""
    return [[bytes(shape.ExportToWkb()) for shape, _ in features(path, name)]
            for name in ("coverage", "holes")]


def turned(points: Array, degrees: float) -> Array:
    """About the z axis."""
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    moved: Array = points @ np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]])
    return moved


def swept_by_squares(points: Array, spacing: float, probes: Array, cells_in_side: int = 33,
                     angles: int = 18) -> Array:
    """Which probes an empty square of four spacings covers within the hull, by fine rasters."""
    cell = 4 * spacing / cells_in_side
    swept = np.zeros(len(probes), bool)
    for degrees in np.arange(angles) * 90 / angles:
        places, asked = (turned(rows, degrees)[:, :2] / cell for rows in (points, probes))
        places, asked = places - places.min(0) + 1, asked - places.min(0) + 1
        blocked = np.zeros(places.max(0).astype(int) + 2, bool)
        blocked[tuple(places.astype(int).T)] = True
        x, y = np.ogrid[:blocked.shape[0], :blocked.shape[1]]
        for a, b, c in spatial.ConvexHull(places).equations:
            blocked |= a * (x + 0.5) + c > -b * (y + 0.5)
        centres = ~ndimage.maximum_filter(blocked, cells_in_side)
        cells = asked.astype(int).clip(0, np.array(blocked.shape) - 1)
        swept |= ndimage.maximum_filter(centres, cells_in_side)[tuple(cells.T)]
    return swept


def raster_void_area(points: Array, spacing: float, cells_in_side: int = 33,
                     angles: int = 18) -> float:
    """The area that those squares sweep."""
    low, size = points.min(0), np.ptp(points, axis=0)
    probes = low + size * np.random.default_rng(1).random((200_000, 3))
    share = swept_by_squares(points, spacing, probes, cells_in_side, angles).mean()
    return float(share * size[0] * size[1])
