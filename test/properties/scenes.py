"""Seeded scenes with clutter, whose true holes are known. Their surfaces have a spacing of 1."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation
from support import Array

Random = np.random.Generator
X, Y, Z = np.eye(3)


@dataclass
class Scene:
    """`edges` are places along the free edges of the surfaces, clear of any clutter."""

    points: Array
    edges: Array = field(default_factory=lambda: np.empty((0, 3)))
    holes: Array = field(default_factory=lambda: np.empty((0, 3)))

    def __add__(self, other: "Scene") -> "Scene":
        return Scene(np.vstack([self.points, other.points]), np.vstack([self.edges, other.edges]),
                     np.vstack([self.holes, other.holes]))

    def moved(self, move: Callable[[Array], Any]) -> "Scene":
        return Scene(move(self.points), move(self.edges), move(self.holes))


def panel(random: Random, corner: Array, across: Array, along: Array, *, density: float = 1,
          holes: tuple[tuple[float, float], ...] = (), free: str = "") -> Scene:
    """A jittered grid on a rectangle, with holes 12 wide. `free` lists its free sides, of WESN."""
    size = np.linalg.norm([across, along], axis=1)
    counts = np.round(size * density**0.5).astype(int)
    cells = np.indices(tuple(counts)).reshape(2, -1).T
    places = (cells + random.uniform(0.2, 0.8, cells.shape)) * size / counts
    share, turn = np.linspace(0, 1, 40)[:, None], np.linspace(0, 2 * np.pi, 20)
    sides = {"W": share * [0, 1], "E": share * [0, 1] + [1, 0],
             "S": share * [1, 0], "N": share * [1, 0] + [0, 1]}
    edges = [np.empty((0, 2)), *(sides[side] * size for side in free)]
    for centre in holes:
        places = places[np.linalg.norm(places - centre, axis=1) > 6]
        edges.append(centre + 6 * np.c_[np.cos(turn), np.sin(turn)])
    flat = Scene(places, np.vstack(edges), np.reshape(holes, (-1, 2)))
    scene = flat.moved(lambda uv: corner + uv / size @ [across, along])
    return replace(scene, points=scene.points + random.normal(0, 0.05, scene.points.shape))


def sheet(random: Random) -> Scene:
    return panel(random, 0 * X, 90 * X, 60 * Y, holes=((25, 30), (65, 20)), free="WESN")


def lone_points(random: Random) -> Scene:
    """A sheet, and single points from 10 to 300 spacings off it."""
    heights = random.choice([-1, 1], 12) * np.geomspace(10, 300, 12)
    return sheet(random) + Scene(np.c_[random.uniform(-30, 120, (12, 2)), heights])


def dust(random: Random) -> Scene:
    """A sheet in a thin cloud, which has a twentieth of the points."""
    specks = random.uniform([-20, -20, 3], [110, 80, 50], (270, 3))
    return sheet(random) + Scene(specks * np.c_[np.ones((270, 2)), random.choice([-1, 1], 270)])


def bushes(random: Random) -> Scene:
    """Balls of foliage, one dense and one sparse, stand on a sheet beside its holes."""
    scene = sheet(random)
    for centre, count in (((48, 42, 7), 900), ((45, 14, 7), 120)):
        twigs = random.uniform(-7, 7, (2 * count, 3))
        scene += Scene(centre + twigs[np.linalg.norm(twigs, axis=1) < 7])
    return scene


def ledges(random: Random) -> Scene:
    """Three sheets side by side, each set back from the last by another depth, with no risers."""
    scene = Scene(np.empty((0, 3)))
    for i, depth in enumerate(np.cumsum([0, random.uniform(7, 9), random.uniform(12, 16)])):
        scene += panel(random, 40 * i * X + depth * Z, 40 * X, 40 * Y,
                       holes=((random.uniform(12, 28), 20),), free="WESN")
    return scene


def uneven(random: Random) -> Scene:
    """One sheet, whose three strips are sampled 1, 9 and 3 times as densely."""
    scene = Scene(np.empty((0, 3)))
    for i, (density, free) in enumerate(((1, "WSN"), (9, "SN"), (3, "ESN"))):
        scene += panel(random, 36 * i * X, 36 * X, 40 * Y, density=density, holes=((18, 20),),
                       free=free)
    return scene


def furnished_room(random: Random) -> Scene:
    """A floor and two walls with a window each, a table on thin legs, and a cupboard."""
    scene = (panel(random, 0 * X, 100 * X, 80 * Y, holes=((80, 20),), free="EN")
             + panel(random, 0 * X, 100 * X, 50 * Z, holes=((60, 30),), free="EN")
             + panel(random, 0 * X, 80 * Y, 50 * Z, holes=((25, 28),), free="N"))
    top = np.array([random.uniform(40, 50), random.uniform(35, 42), 16])
    scene += panel(random, top, 40 * X, 30 * Y, holes=((20, 15),), free="WESN")
    for foot in ((5, 5, 0), (35, 5, 0), (5, 25, 0), (35, 25, 0)):
        leg = top + foot - np.arange(1, 16)[:, None] * Z
        scene += Scene(leg + random.normal(0, 0.2, leg.shape))
    back = np.array([0, 50, 0])
    return (scene + panel(random, back + 15 * X, 20 * Y, 30 * Z)
            + panel(random, back, 15 * X, 30 * Z) + panel(random, back + 20 * Y, 15 * X, 30 * Z)
            + panel(random, back + 30 * Z, 15 * X, 20 * Y))


SCENES = {make.__name__: make
          for make in (lone_points, dust, bushes, ledges, uneven, furnished_room)}


def posed(name: str, seed: int) -> Scene:
    """A scene far from any sensor. It stands on a corner, so that none of its planes is ground."""
    random = np.random.default_rng(seed)
    angles = [np.pi / 4, np.arctan(2**0.5), random.uniform(0, 2 * np.pi)]
    turn, shift = Rotation.from_euler("zxz", angles).as_matrix(), random.uniform(400, 700, 3)
    return SCENES[name](random).moved(lambda points: points @ turn.T + shift)
