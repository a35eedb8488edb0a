import os
import re
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageGrab
from support import BIN, HOLES, call, lodd, plate, room, write_pcd
from support.pictured import (HALO, HOLE, NO_RETURN, OPENING, RIM, SHADOW, bent_hole, has_colour,
                              tint_of, tint_outside_selection, two_sheets, write_causes)

VIEWER = BIN / "pcl_lodd_viewer"
FILLED, GREY = (0, 158, 115), (243, 244, 246)
# The width of the panel at the left, and a column through its swatches.
PANEL, SWATCHES = 370, 20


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


def colours_of(image):
    """With the panel blanked."""
    colours = np.asarray(image.convert("RGB"), int)
    colours[:, :PANEL] = GREY
    return colours


def pixels_of(image, colour):
    """Columns and rows that have the colour, right of the panel."""
    return np.argwhere(has_colour(colours_of(image), colour))[:, ::-1]


def tinted(image):
    """The same for the insides of the holes that nothing hides."""
    return np.argwhere(tint_of(colours_of(image)))[:, ::-1]


def eventually(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.1)


class Window:
    def __init__(self, display, scan, *more):
        self.display, self.log = display, scan.with_suffix(".log")
        with self.log.open("w") as log:
            self.process = subprocess.Popen([VIEWER, scan, *more], env=display, stderr=log)

    def __enter__(self):
        # The first frame can come before the window has its size, and so before its panel's foot.
        eventually(lambda: self.picture().getpixel((5, 795)) == GREY
                   and len(self.swatches(HOLE) + self.swatches(RIM)) > 1)
        self.send("mousemove", 1100, 400)
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        eventually(lambda: self.picture().getpixel((5, 795)) != GREY)

    def click(self, pixel):
        self.send("mousemove", *np.round(pixel).astype(int), "click", 1)

    def drag(self, start, end):
        self.send("mousemove", *start, "mousedown", 1, "mousemove", *end, "mouseup", 1)

    def swatches(self, colour):
        """The panel's rows with a square of the colour: first the legend's, and then the list's."""
        column = (np.asarray(self.picture().convert("RGB"))[:, SWATCHES] == colour).all(axis=1)
        return [(100, y + 6) for y in np.flatnonzero(column[1:] & ~column[:-1])]

    def says(self, pattern):
        """Waits for a message, and gives its match."""
        eventually(lambda: re.search(pattern, self.log.read_text()))
        return re.search(pattern, self.log.read_text())

    def send(self, *words):
        call("xdotool", *words, env=self.display)

    def picture(self):
        return ImageGrab.grab(xdisplay=self.display["DISPLAY"])

    def count(self, colour):
        return len(pixels_of(self.picture(), colour))


@pytest.fixture
def window(scan, display):
    with Window(display, scan) as window:
        yield window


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
    window.send("key", "ctrl+z")
    eventually(lambda: window.count(HOLE) > 500 and window.count(FILLED) == 0)


def test_a_click_in_the_list_flies_to_that_hole(window):
    def fills_the_middle():
        inside = tinted(window.picture())
        near = inside[np.linalg.norm(inside - [(PANEL + 1200) / 2, 400], axis=1) < 200]
        return len(near) > 0.98 * np.pi * 200**2

    assert not fills_the_middle()
    window.click(window.swatches(HOLE)[3])
    eventually(fills_the_middle)

    def picks_its_edge():
        window.click(pixels_of(window.picture(), HOLE)[-1])
        return "loop 3" in window.log.read_text()

    eventually(picks_its_edge)
    window.click(window.swatches(RIM)[1])
    eventually(lambda: len(np.unique(pixels_of(window.picture(), HALO)[:, 0])) > 400
               and not fills_the_middle() and window.count(HOLE) > 500)


def test_colours_tell_the_causes_apart_and_the_legend_and_keys_filter(display, tmp_path):
    def drawn():
        return [window.count(colour) > 0 for colour in (OPENING, SHADOW, NO_RETURN)]

    with Window(display, write_causes(tmp_path / "causes.pcd")) as window:
        opening, shadow, dark = (pixels_of(window.picture(), colour).mean(axis=0)
                                 for colour in (OPENING, SHADOW, NO_RETURN))
        assert opening[1] < shadow[1] < dark[1] and max(opening[0], dark[0]) < shadow[0]
        window.click(window.swatches(SHADOW)[0])
        eventually(lambda: drawn() == [True, False, True] and len(window.swatches(SHADOW)) == 1)
        window.send("key", "asterisk", "semicolon")
        eventually(lambda: drawn() == [True, False, False])
        window.send("key", "asterisk", "slash")
        eventually(lambda: drawn() == [True, False, True])


def test_a_click_selects_only_what_is_in_sight(display, tmp_path):
    with Window(display, write_pcd(tmp_path / "sheets.pcd", two_sheets())) as window:
        colours, inside = colours_of(window.picture()), tinted(window.picture())
        middle, scale = inside.mean(axis=0), np.ptp(inside[:, 0]) / 0.4
        # The covered hole, and the solid corner of the upper hole's box.
        window.click(middle + scale * np.array([-0.3, 0.3]))
        window.click(middle + scale * np.array([0.18, -0.17]))
        window.says(r"(Point \d+ at \S+ \S+ 0: .*no loop\n){2}")
        assert "Hole" not in window.log.read_text() and window.count(HALO) == 0
        twice_tinted = np.argwhere(colours[..., 0] - colours[..., 2] > 115)[:, ::-1]
        window.click(np.median(twice_tinted, axis=0))
        diameter = window.says(r"Hole \d: circle, diameter (\S+)")[1]
        assert float(diameter) == pytest.approx(0.4, abs=0.01)
        eventually(lambda: window.count(HALO) > 1000)


def test_no_tint_leaves_a_bent_outline_from_any_side(display, tmp_path):
    with Window(display, write_pcd(tmp_path / "bent.pcd", bent_hole())) as window:
        window.click(pixels_of(window.picture(), HOLE)[0])
        eventually(lambda: window.count(HALO) > 1000)
        for step in (0, -110), (170, 0):
            before = window.count(HALO)
            window.drag((770, 400), np.add((770, 400), step))
            eventually(lambda: window.count(HALO) != before)
            within, beyond = tint_outside_selection(colours_of(window.picture()))
            assert within > 3000 and beyond == 0


def test_it_measures_between_two_clicked_points(window):
    rim = pixels_of(window.picture(), RIM)
    window.send("key", "D")
    for way in (-1, 1), (1, -1):
        window.click(rim[np.argmax(rim @ way)])
    assert float(window.says(r"Distance (\S+)")[1]) == pytest.approx(100 * np.sqrt(2), abs=3)
    eventually(lambda: window.count((40, 44, 52)) > 1500)
    window.send("key", "Escape")
    eventually(lambda: window.count((40, 44, 52)) < 1500)
    assert window.process.poll() is None


def test_it_detects_again_within_a_dragged_box(window):
    # The second hole is the only one right of the middle.
    middle = (PANEL + 1200) // 2
    window.send("key", "I")
    window.drag((middle, 20), (1190, 780))
    eventually(lambda: len(window.swatches(HOLE)) == 2)
    assert pixels_of(window.picture(), HOLE)[:, 0].min() > middle
    window.send("key", "I")
    window.click((1100, 400))
    eventually(lambda: len(window.swatches(HOLE)) == 4)


def test_it_shows_and_saves_the_mesh_which_is_open_at_the_holes(window, tmp_path):
    points, holes = colours_of(window.picture()), len(tinted(window.picture()))
    white = window.count((255, 255, 255))
    window.send("key", "T")
    eventually(lambda: np.abs(colours_of(window.picture()) - points)[:700].max() > 0)
    assert window.count((255, 255, 255)) == pytest.approx(white, rel=0.05)
    assert len(tinted(window.picture())) == pytest.approx(holes, rel=0.03)
    window.send("key", "y")
    window.says("Saved .*scan_mesh.ply")
    assert re.search(rb"element face 5\d{4}\n", (tmp_path / "scan_mesh.ply").read_bytes())
    window.send("key", "T")
    eventually(lambda: np.abs(colours_of(window.picture()) - points)[:700].max() == 0)


def test_it_steps_through_files_and_past_one_that_is_broken(display, scan, tmp_path):
    (tmp_path / "broken.pcd").write_text("no cloud")
    others = tmp_path / "broken.pcd", write_causes(tmp_path / "causes.pcd")
    with Window(display, scan, *others) as window:
        window.send("key", "Next")
        window.says("broken.pcd: ")
        eventually(lambda: window.count(HOLE) == 0)
        window.send("key", "parenright")
        eventually(lambda: window.count(OPENING) > 200)
        window.send("key", "Prior", "Prior")
        eventually(lambda: window.count(OPENING) == 0 and len(window.swatches(HOLE)) == 4)
    done = call(VIEWER, scan, scan, "--screenshot", tmp_path / "a.png", env=display, status=2)
    assert "one input" in done.stderr and not (tmp_path / "a.png").exists()


def test_a_room_is_cut_open_and_keys_move_the_cut(display, tmp_path):
    with Window(display, write_pcd(tmp_path / "room.pcd", room())) as window:
        at_first = len(tinted(window.picture()))
        assert at_first > 5000
        window.send("key", *["less"] * 5)
        eventually(lambda: 0 < len(tinted(window.picture())) < 0.6 * at_first)
        window.send("key", *["greater"] * 7)
        eventually(lambda: len(tinted(window.picture())) == 0)
        window.send("key", *["less"] * 13)
        window.says("The cut is at its end")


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
    window.click(pixels_of(window.picture(), HOLE)[0])
    window.says("loop 1")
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
