import os
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageGrab
from scipy import ndimage
from support import BIN, HOLES, call, lodd, plate, room, write_pcd

VIEWER = BIN / "pcl_lodd_viewer"
HOLE, RIM, FILLED, GREY = (213, 94, 0), (0, 114, 178), (0, 158, 115), (243, 244, 246)
# The panel at the left, and the middle of the first row of its list.
PANEL, FIRST_ROW, ROW_HEIGHT = 340, 234, 21


@pytest.fixture(scope="module")
def display():
    reader, writer = os.pipe()
    words = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1200x800x24", "-nolisten", "tcp"]
    with subprocess.Popen([*words, "-noreset"], pass_fds=[writer]) as server:
        yield {**os.environ, "DISPLAY": ":" + os.read(reader, 16).decode().strip()}
        server.terminate()


@pytest.fixture
def scan(tmp_path):
    return write_pcd(tmp_path / "scan.pcd", 100 * plate(30_000) + [5e5, 54e5, 0], 8)


def pixels_of(image, colour):
    """Columns and rows that have the colour, right of the panel."""
    near = np.abs(np.asarray(image.convert("RGB"), int) - colour).max(axis=2) < 30
    near[:, :PANEL] = False
    return np.argwhere(near)[:, ::-1]


def tinted(image):
    """The same for the insides of the holes that nothing hides."""
    colours = np.asarray(image.convert("RGB"), int)
    inside = ndimage.binary_opening(colours[..., 0] - colours[..., 2] > 50, iterations=3)
    inside[:, :PANEL] = False
    return np.argwhere(inside)[:, ::-1]


def eventually(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.1)


class Window:
    def __init__(self, scan, display):
        self.display, self.log = display, scan.with_suffix(".log")
        with self.log.open("w") as log:
            self.process = subprocess.Popen([VIEWER, scan], env=display, stderr=log)
        # The first frame can come before the window has its size, and so before its panel's foot.
        eventually(lambda: self.picture().getpixel((5, 795)) == GREY and self.count(HOLE) > 500)
        self.send("mousemove", 1100, 400)

    def send(self, *words):
        call("xdotool", *words, env=self.display)

    def picture(self):
        return ImageGrab.grab(xdisplay=self.display["DISPLAY"])

    def count(self, colour):
        return len(pixels_of(self.picture(), colour))


@pytest.fixture
def window(scan, display):
    window = Window(scan, display)
    yield window
    window.process.kill()
    window.process.wait()


def test_the_hole_colour_lies_where_the_holes_are(scan, display, tmp_path):
    call(VIEWER, scan, "--screenshot", tmp_path / "a.png", env=display)
    image = Image.open(tmp_path / "a.png")
    rim = pixels_of(image, RIM)
    # The rim's corners give the map from the picture to the unit square.
    corners = [rim[np.argmax(rim @ way)] for way in ([-1, 1], [1, 1], [1, -1], [-1, -1])]
    square = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    rows = [row for (x, y), (u, v) in zip(corners, square)
            for row in ([x, y, 1, 0, 0, 0, -u * x, -u * y], [0, 0, 0, x, y, 1, -v * x, -v * y])]
    homography = np.append(np.linalg.solve(rows, square.ravel()), 1).reshape(3, 3)
    marks = pixels_of(image, HOLE)
    places = np.c_[marks, np.ones(len(marks))] @ homography.T
    places = places[:, :2] / places[:, 2:]
    on_edge = np.array([abs(np.linalg.norm(places - c, axis=1) - r) < 0.03 for c, r in HOLES])
    assert on_edge.any(axis=0).all() and on_edge.sum(axis=1).min() > 300


@pytest.mark.parametrize("name, header, row", [
    ("a.obj", "", "v %f %f %f"),
    ("a.ptx", "1\n{}\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1",
     "%f %f %f 1"),
])
def test_a_mesh_or_a_scanners_file_is_shown(display, tmp_path, name, header, row):
    points = plate() + [0, 0, -2]
    np.savetxt(tmp_path / name, points, row, header=header.format(len(points)), comments="")
    done = call(VIEWER, tmp_path / name, "--screenshot", tmp_path / "a.png", env=display)
    assert "3 holes" in done.stdout and len(pixels_of(Image.open(tmp_path / "a.png"), HOLE)) > 500


def test_keys_change_the_picture(window):
    def white():
        return window.count((255, 255, 255))

    at_first = white()
    window.send("key", "i")
    eventually(lambda: white() > at_first + 100_000)
    window.send("key", "i", "v")
    eventually(lambda: window.count((253, 231, 37)) > 10_000)
    window.send("key", "v", "n")
    eventually(lambda: np.ptp(pixels_of(window.picture(), HOLE), axis=0).min() > 400)
    window.send("key", "z", "a")
    eventually(lambda: window.count(HOLE) == 0 and window.count(FILLED) > 10_000)


def test_a_click_in_the_list_flies_to_that_hole(window):
    def fills_the_middle():
        inside = tinted(window.picture())
        near = inside[np.linalg.norm(inside - [(PANEL + 1200) / 2, 400], axis=1) < 200]
        return len(near) > 0.98 * np.pi * 200**2

    assert not fills_the_middle()
    window.send("mousemove", 100, FIRST_ROW + 2 * ROW_HEIGHT, "click", 1)
    eventually(fills_the_middle)

    def picks_its_edge():
        window.send("mousemove", *pixels_of(window.picture(), HOLE)[-1], "click", 1)
        return "loop 3" in window.log.read_text()

    eventually(picks_its_edge)


def test_a_room_is_cut_open_and_keys_move_the_cut(display, tmp_path):
    window = Window(write_pcd(tmp_path / "room.pcd", room()), display)
    try:
        at_first = len(tinted(window.picture()))
        assert at_first > 5000
        window.send("key", *["less"] * 5)
        eventually(lambda: 0 < len(tinted(window.picture())) < 0.6 * at_first)
        window.send("key", *["greater"] * 7)
        eventually(lambda: len(tinted(window.picture())) == 0)
    finally:
        window.process.kill()
        window.process.wait()


def test_the_view_turns_while_the_button_is_held(window):
    def width():
        return np.ptp(tinted(window.picture())[:, 0])

    at_first = width()
    window.send("mousemove", 700, 400, "mousedown", 1, "mousemove", 950, 400)
    try:
        eventually(lambda: width() < 0.8 * at_first)
    finally:
        window.send("mouseup", 1)


def test_at_rest_it_leaves_the_processor_alone(window):
    def seconds_used():
        fields = Path(f"/proc/{window.process.pid}/stat").read_text().rsplit(")")[-1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def is_idle():
        before = seconds_used()
        time.sleep(1)
        return seconds_used() - before < 0.05

    eventually(is_idle)


def test_a_change_of_method_shows_live(window):
    before = window.count((150, 130, 0))
    window.send("key", "d")
    eventually(lambda: window.count((150, 130, 0)) > before + 2000)


def test_picking_saving_and_screenshots(window, tmp_path):
    window.send("mousemove", *pixels_of(window.picture(), HOLE)[0], "click", 1)
    eventually(lambda: "loop 1" in window.log.read_text())
    assert " 54000" in window.log.read_text()
    window.send("key", "y", "t")
    eventually((tmp_path / "scan_view.png").exists)
    assert len(pixels_of(Image.open(tmp_path / "scan_view.png"), HOLE)) > 500
    assert b"lodd_loop" in (tmp_path / "scan_lodd.pcd").read_bytes()


@pytest.mark.parametrize("way", ["q", "e", "Escape", "signal"])
def test_every_way_of_quitting_exits_0_even_while_busy(window, way):
    window.send("key", "d", "d", "d", "d", "d", "d")
    if way == "signal":
        window.process.terminate()
    else:
        window.send("key", way)
    assert window.process.wait(60) == 0


def test_a_saved_result_is_not_detected_again(scan, display, tmp_path):
    lodd("detect", scan, "-o", tmp_path / "saved.ply", "--min-diameter", 50)
    call(VIEWER, tmp_path / "saved.ply", "--screenshot", tmp_path / "a.png", env=display)
    image = Image.open(tmp_path / "a.png")
    assert len(pixels_of(image, HOLE)) == 0 and len(pixels_of(image, RIM)) > 1000


@pytest.mark.parametrize("points", [np.zeros((0, 3)), np.ones((5, 3)), np.full((5, 3), np.nan)])
def test_a_degenerate_cloud_still_draws(points, display, tmp_path):
    scan = write_pcd(tmp_path / "odd.pcd", points)
    call(VIEWER, scan, "--screenshot", tmp_path / "a.png", env=display)
    assert Image.open(tmp_path / "a.png").size == (1200, 800)


def test_without_a_display_it_says_what_to_do(scan):
    assert "xvfb-run" in call(VIEWER, scan, status=1, env={}).stderr
