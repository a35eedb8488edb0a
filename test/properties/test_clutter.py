"""What must hold for the loops of any scan, checked against the points of scenes with clutter."""

import numpy as np
import pcl_lodd
import pytest
from scenes import SCENES, posed
from scipy.spatial import cKDTree


@pytest.fixture(scope="module", params=[(name, seed) for name in SCENES for seed in (1, 2, 3)],
                ids=lambda case: f"{case[0]}-{case[1]}")
def scene(request):
    return posed(*request.param)


@pytest.fixture(scope="module")
def result(scene):
    return pcl_lodd.detect(scene.points)


def along(loops, points):
    """Places along the loops, at their vertices and between them."""
    paths = [points[loop.indices] for loop in loops]
    return np.vstack([np.linspace(path, np.roll(path, 1, axis=0), 3).reshape(-1, 3)
                      for path in paths] or [np.empty((0, 3))])


def encloses(polygon, places):
    """Whether each place is inside, by the sum of the angles under which it sees the sides."""
    corners = (polygon @ [1, 1j]) - (places @ [1, 1j])[:, None]
    return np.abs(np.angle(np.roll(corners, 1, axis=1) * corners.conj()).sum(axis=1)) > np.pi


def points_inside(hole, points):
    """How many points lie in a hole's plane, and inside it by more than a spacing."""
    tangents = np.linalg.svd(hole.normal[None])[2][1:].T
    near = points[np.abs((points - hole.center) @ hole.normal) < 1]
    near = near[np.linalg.norm(near - hole.center, axis=1) < hole.perimeter / 2]
    near = near[cKDTree(along([hole], points)).query(near)[0] > 1]
    return encloses(points[hole.indices] @ tangents, near @ tangents).sum()


def amid_surface(places, points):
    """Whether each place has a flat sheet of points on all sides, both near it and farther off."""
    offsets = points[cKDTree(points).query(places, 81)[1][:, 1:]] - places[:, None]
    _, spreads, axes = np.linalg.svd(offsets, full_matrices=False)
    u, v = np.einsum("pna,pta->tpn", offsets, axes[:, :2])
    sextants = np.floor(np.arctan2(v, u) / np.radians(60)) % 6
    surrounded = [(ring == sextant).any(axis=1)
                  for ring in (sextants[:, :20], sextants[:, 20:]) for sextant in range(6)]
    return (spreads[:, 2] < 0.1 * spreads[:, 1]) & np.all(surrounded, axis=0)


def test_the_checks_tell_a_loop_drawn_on_covered_surface():
    turn = np.linspace(0, 2 * np.pi, 30, endpoint=False)
    points = SCENES["lone_points"](np.random.default_rng(1)).points
    circle = np.c_[48 + 6 * np.cos(turn), 42 + 6 * np.sin(turn), 0 * turn]
    rows = cKDTree(points).query(circle)[1]
    false = pcl_lodd.Loop(0, "hole", True, rows, circle.mean(axis=0), np.eye(3)[2], 12, 38, 113)
    assert points_inside(false, points) == pytest.approx(np.pi * 5**2, rel=0.15)
    assert amid_surface(points[rows], points).all()


def test_each_plain_hole_is_found_once(scene, result):
    for centre in scene.holes:
        sizes = [h.diameter for h in result.holes if np.linalg.norm(h.center - centre) < 3]
        assert sizes == [pytest.approx(12, abs=1.5)]


def test_no_hole_is_full_of_points(scene, result):
    assert result.holes
    for hole in result.holes:
        # Dust may drift through a hole.
        assert points_inside(hole, scene.points) <= hole.missing / 10


def test_no_loop_runs_across_covered_surface(scene, result):
    vertices = np.concatenate([loop.indices for loop in result.loops])
    assert amid_surface(scene.points[vertices], scene.points).mean() <= 0.005


def test_the_free_edges_are_traced(scene, result):
    distances = cKDTree(along(result.loops, scene.points)).query(scene.edges)[0]
    assert (distances < 2.5).mean() >= 0.95


def test_a_shape_is_no_longer_than_its_loop_allows(result):
    assert any(loop.shape for loop in result.loops)
    for loop in filter(lambda loop: loop.shape, result.loops):
        # A closed curve runs there and back, and the edge lies outside the last points.
        assert 0 < loop.shape.width <= loop.shape.length <= loop.perimeter / 2 + 2


def test_more_lone_points_change_neither_the_view_nor_the_loops(scene, result):
    random = np.random.default_rng(4)
    directions = random.normal(size=(200, 3))
    steps = directions * (np.geomspace(15, 1000, 200) / np.linalg.norm(directions, axis=1))[:, None]
    lone = random.choice(scene.points, 200) + steps
    lone = random.permutation(lone[cKDTree(scene.points).query(lone)[0] > 12])[:30]
    after = pcl_lodd.detect(np.vstack([scene.points, lone]))
    assert after.view == result.view
    assert len(after.holes) == len(result.holes)
    assert not after.boundary[len(scene.points):].any()
    old, new = (scene.points[each.loop_ids[:len(scene.points)] >= 0] for each in (result, after))
    for ours, theirs in ((old, new), (new, old)):
        assert (cKDTree(theirs).query(ours)[0] < 2).mean() >= 0.97
