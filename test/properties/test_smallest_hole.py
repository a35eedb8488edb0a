"""A hole as wide as the report's `smallest_hole` is found, wherever it is cut."""

import numpy as np
import pytest
from support import BIN, depth_frame, drilled, grid, write_pcd
from support.cuts import cut_holes

SPACING = 1 / 250
FAR = np.array([3, 4, 5])


def wavy(random, places, noise=0.0):
    points = drilled(places, holes=[], height=0.03)
    return FAR + points + random.normal(0, noise * SPACING, points.shape)


CLOUDS = {
    "grid": lambda random: wavy(random, grid(251, 251)),
    "noisy grid": lambda random: wavy(random, grid(251, 251), noise=0.5),
    "random": lambda random: wavy(random, random.random((62_500, 2))),
    "noisy random": lambda random: wavy(random, random.random((62_500, 2)), noise=1),
    "scan lines": lambda random: wavy(random, grid(750, 84), noise=0.1),
    "depth frame": lambda random: depth_frame(320, 240),
}


def trial_on(name, view, folder, scale=1):
    points = CLOUDS[name](np.random.default_rng(1))
    scan = write_pcd(folder / "scan.pcd", points, height=240 if name == "depth frame" else 1)
    return cut_holes(BIN / "pcl_lodd", scan, folder, "--view", view, scale=scale)


@pytest.mark.parametrize("name, view", [*((name, "auto") for name in CLOUDS), ("random", "top")])
def test_every_cut_of_that_width_is_found(name, view, tmp_path):
    trial = trial_on(name, view, tmp_path)
    assert len(trial.found) >= 10
    assert trial.found.all(), f"{trial.found.sum()} of {len(trial.found)}"


def test_the_figure_is_not_needlessly_wide(tmp_path):
    trial = trial_on("random", "auto", tmp_path, scale=0.4)
    assert len(trial.found) >= 10 and trial.found.mean() < 0.9
