import sys
import threading

import numpy as np
import pcl_lodd
import pytest
from support import HOLES, depth_frame, plate, report_of, write_pcd


def test_detect_gives_what_the_command_gives(tmp_path):
    points = plate().astype(np.float32)
    result = pcl_lodd.detect(points)
    loops = report_of(write_pcd(tmp_path / "a.pcd", points))["loops"]
    assert [loop.indices.tolist() for loop in result.loops] == [loop["indices"] for loop in loops]
    assert np.allclose([hole.diameter / 2 for hole in result.holes], [r for _, r in HOLES], 0.05)
    assert np.array_equal(result.boundary, result.loop_ids >= 0)


@pytest.mark.parametrize("form", [
    np.asfortranarray, np.ndarray.tolist, lambda p: p.astype(">f8"), lambda p: p.astype(np.float16),
    lambda p: p.astype(np.longdouble), lambda p: np.repeat(p, 2, 1)[:, ::2], lambda p: p[:, ::-1],
])
def test_any_float_type_or_stride_gives_the_same_scores(form):
    points = plate(3000).astype(np.float16).astype(float)
    same = np.isclose(pcl_lodd.detect(form(points)).scores, pcl_lodd.detect(points).scores, 0, 1e-5)
    assert same.mean() > 0.99  # Mirroring breaks ties in distance the other way.


@pytest.mark.parametrize("points, options", [
    (np.zeros(9), {}), (np.zeros((9, 1)), {}), (np.zeros((3, 3, 3)), {}), ([["a", "b"]], {}),
    (np.zeros((9, 3), complex), {}), (None, {}), (np.eye(3), {"k": 0}), (np.eye(3), {"k": 2.5}),
    (np.eye(3), {"method": "magic"}), (np.eye(3), {"radius": 1}), (np.eye(3), {"width": 2}),
])
def test_bad_input_raises_value_error(points, options):
    with pytest.raises(ValueError):
        pcl_lodd.detect(points, **options)


def test_other_threads_run_during_a_call():
    points, ticks, done = plate(300_000), [], threading.Event()

    def tick():
        while not done.wait(0.001):
            ticks.append(1)

    # With so long an interval, the ticker runs only where this thread gives the GIL up.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(60)
    threading.Thread(target=tick).start()
    pcl_lodd.detect(points, threads=1)
    during = len(ticks)
    done.set()
    sys.setswitchinterval(interval)
    assert during > 5


def test_a_depth_image_has_its_holes():
    assert len(pcl_lodd.detect(depth_frame(160, 120), width=160).holes) == 3


def test_fill_interpolates_colours_and_normals():
    points = plate()
    either_way = np.outer((-1) ** np.arange(len(points)), [0, 0, 1])
    filling = pcl_lodd.fill(points, holes=[2], colors=points, normals=either_way)
    assert np.array_equal(filling.points[~filling.filled], points)
    assert set(filling.loop_ids) == {-1, 2}
    assert np.abs(filling.colors - filling.points).max() < 0.01
    assert np.allclose(np.abs(filling.normals), [0, 0, 1])
    assert not pcl_lodd.fill(points, holes=[], colors=points).filled.any()
    assert len(pcl_lodd.detect(pcl_lodd.fill(points[:, :2]).points).holes) == 0


def test_cluster_and_split():
    points = np.random.default_rng(1).normal(size=(400, 5)) + 9 * (np.arange(400) % 2)[:, None]
    labels = pcl_lodd.cluster(points, 2)
    assert len(set(labels[::2])) == len(set(labels[1::2])) == 1 and labels[0] != labels[1]
    assert pcl_lodd.cluster(points, algorithm="dbscan", method="none").max() == 1
    train, test = pcl_lodd.split(points)
    assert len(test) == 40 and sorted([*train, *test]) == list(range(400))
