"""Scans for the tests of the viewer and the page, and the colours that both give them."""

from pathlib import Path

import numpy as np
from scipy import ndimage

from . import Array, drilled, grid, write_pcd

HOLE, RIM, HALO = (213, 94, 0), (0, 114, 178), (255, 240, 0)
OPENING, SHADOW, NO_RETURN = (214, 20, 130), (70, 30, 140), (225, 165, 0)


def has_colour(picture: Array, colour: tuple[int, int, int]) -> Array:
    near: Array = np.abs(picture - colour).max(axis=2) < 20
    return near


def tint_of(picture: Array) -> Array:
    """The insides of the vermilion holes that nothing hides."""
    inside: Array = ndimage.binary_opening(picture[..., 0] - picture[..., 2] > 50, iterations=3)
    return inside


def tint_outside_selection(picture: Array) -> tuple[int, int]:
    """How many pixels have any tint within the selected loop's halo, and how many beyond it."""
    line = has_colour(picture, HALO) | has_colour(picture, HOLE)
    within = ndimage.binary_fill_holes(ndimage.binary_dilation(line, iterations=2))
    tint = ndimage.binary_opening(picture[..., 0] - picture[..., 2] > 50)
    return int((tint & within).sum()), int((tint & ~within).sum())


def write_causes(path: Path) -> Path:
    """A camera's frame of a wall, with a round opening, a round dark spot, and the shadow of a
    square. At the right a flap stands out from the wall, with a depth step along three sides."""
    places = (grid(240, 160) - 0.5) * np.array([1.2, 0.8])
    depth = np.full(len(places), 2.0)
    depth[np.linalg.norm(places - (-0.35, -0.15), axis=1) < 0.12] = 4
    depth[np.linalg.norm(places - (-0.3, 0.2), axis=1) < 0.06] = np.nan
    depth[np.abs(places - (0.05, 0)).max(axis=1) < 0.09] = 1
    flap = np.abs(places - (0.4, 0.1)).max(axis=1) < 0.12
    depth[flap] -= 3 * (places[flap, 0] - 0.28)
    return write_pcd(path, np.c_[places, np.ones(len(places))] * depth[:, None], height=160)


def bent_hole() -> Array:
    """A wavy sheet with one hole, in the shape of a C that opens toward +x."""
    places = grid(130, 130)
    x, y = (places - 0.5).T
    places = places[(np.abs(np.hypot(x, y) - 0.27) > 0.08) | (np.abs(y) < x)]
    return drilled(places, [], 0.12) + np.array([10, 10, 0])


def two_sheets() -> Array:
    """The upper sheet has a hole of diameter 0.4 in its middle. Of the lower one's two holes, one
    of 0.16 lies right under that, and one of 0.24 at (0.2, 0.2) is covered."""
    upper = drilled(grid(110, 110), [((0.5, 0.5), 0.2)])
    lower = drilled(grid(110, 110), [((0.5, 0.5), 0.08), ((0.2, 0.2), 0.12)])
    return np.vstack([upper, lower - np.array([0, 0, 0.1])]) + np.array([10, 10, 0])
