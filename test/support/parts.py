"""A machined part, for the tests of --faces."""

import numpy as np

from . import Array, drilled, grid

RADIUS = 0.2


def plate_with_step(height: float) -> Array:
    """A unit plate with a round boss of this height, or a pocket if that is negative."""
    places = grid(101, 101)
    top = places[np.linalg.norm(places - 0.5, axis=1) < RADIUS]
    turn, share = grid(126, round(abs(height) * 100) + 1).T
    around = np.column_stack([np.cos(6.24 * turn), np.sin(6.24 * turn)])
    return np.vstack([
        drilled(places, [((0.5, 0.5), RADIUS)]),
        np.column_stack([top, np.full(len(top), height)]),
        np.column_stack([0.5 + RADIUS * around, height * share]),
    ]) - np.array([0, 0, 3])
