"""The page of --html, in a browser, with real clicks, touches and keys."""

import base64
import json
import pickle
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pcl_lodd
import pytest
from PIL import Image
from scipy import ndimage
from selenium.webdriver import ActionChains, Keys
from support import HOLES, Array, call, grid, lodd, plate, room, write_pcd
from support.browser import Browser
from support.parts import plate_with_step

UTM = np.array([512345.678, 5412345.678, 300])
MOST_BYTES = 15_000_000
MARKUP = "<img src=x onerror=alert(1)><!--<script>&amp;\"'{{data}}"


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("page")


@pytest.fixture(scope="module")
def chromium(folder: Path) -> Iterator[Browser]:
    browser = Browser(folder)
    yield browser
    browser.driver.quit()


@pytest.fixture
def browser(chromium: Browser) -> Iterator[Browser]:
    """Whatever a test does, the page makes no error and asks for nothing but itself."""
    yield chromium
    errors, requests = chromium.errors(), chromium.requests()
    assert errors == [] and set(requests) == {chromium.driver.current_url}


def page_of(scan: Path, *options: object) -> Path:
    lodd("detect", scan, "--html", scan.with_suffix(".html"), *options)
    return scan.with_suffix(".html")


@pytest.fixture(scope="module")
def page(folder: Path) -> Path:
    scan = write_pcd(folder / "plate.pcd", 100 * plate() + UTM, 8)
    return page_of(scan, "--holes-table", folder / "plate.csv")


def holes_in(picture: Array) -> list[tuple[int, Array]]:
    """The area and the centre, as shares of the picture, of each tinted patch; largest first."""
    tinted = ndimage.binary_opening(picture[..., 0] - picture[..., 2] > 50, iterations=3)
    patches, count = ndimage.label(tinted)
    pixels = [np.argwhere(patches == i + 1)[:, ::-1] / tinted.shape[::-1] for i in range(count)]
    return sorted(((len(p), p.mean(axis=0)) for p in pixels), key=lambda hole: -hole[0])


def is_faced(picture: Array) -> bool:
    area, centre = holes_in(picture)[0]
    return bool(area > 0.15 * min(picture.shape[:2]) ** 2 and abs(centre - 0.5).max() < 0.02)


def column(browser: Browser, number: int) -> list[str]:
    return browser.texts(f"tbody td:nth-child({number})")


def contents(page: Path) -> Any:
    return json.loads(page.read_text().split('type="application/json">')[1].split("</script>")[0])


def floats(text: str, size: int) -> Array:
    return np.frombuffer(base64.b64decode(text + "=="), "<f4").reshape(-1, size)


def test_it_shows_the_summary_and_each_hole_to_scale(browser: Browser, page: Path) -> None:
    browser.open(page)
    assert browser.texts("h1") == ["plate.pcd 3 holes, 1 rim"]
    assert browser.find("#summary").text.startswith(f"{len(plate())} points")
    assert column(browser, 2) == ["circle"] * 3 and browser.texts(".label") == ["1", "2", "3"]
    length = float(browser.texts("#scale text")[0].split()[0])
    pixels = browser.driver.execute_script(
        "return document.querySelector('#scale path').getBBox().width")
    radii = [np.sqrt(area / np.pi) * length / pixels for area, _ in holes_in(browser.picture())]
    assert radii == pytest.approx([100 * radius for _, radius in HOLES], rel=0.1)
    assert "three.js authors" in browser.texts("details")[0]
    assert "Permission is hereby granted" in browser.texts("details")[0]


def test_utm_is_exact_in_the_table_and_the_csv(browser: Browser, page: Path, folder: Path) -> None:
    browser.open(page)
    shown = np.array([column(browser, number) for number in (7, 8, 9)], float).T
    assert abs(shown - np.loadtxt(folder / "plate.csv", delimiter=",", skiprows=1,
                                  usecols=(3, 4, 5))).max() < 0.00051
    assert abs(shown - UTM - [[100 * x, 100 * y, 0] for (x, y), _ in HOLES]).max() < 0.3
    browser.find("#csv").click()
    saved, table = folder / "plate_holes.csv", (folder / "plate.csv").read_bytes()
    browser.wait(lambda: saved.exists() and saved.read_bytes() == table)


def test_a_heading_sorts_and_a_row_flies_to_its_hole(browser: Browser, page: Path) -> None:
    browser.open(page)
    assert not is_faced(browser.picture())
    for order in (["3", "2", "1"], ["1", "2", "3"], ["3", "2", "1"]):
        browser.find("th:nth-child(5) button").click()
        assert column(browser, 1) == order
    browser.find("tbody tr").click()
    assert is_faced(browser.picture())
    assert browser.find("#status").text.startswith("Hole 3: circle, 14")
    browser.find("#overview").click()
    assert len(holes_in(browser.picture())) == 3
    browser.find("[data-hole='2']").click()
    assert is_faced(browser.picture()) and browser.texts("[aria-current] td")[0] == "2"


def test_the_mouse_turns_zooms_and_chooses(browser: Browser, page: Path) -> None:
    browser.open(page)
    canvas, (area, centre) = browser.find("canvas"), holes_in(browser.picture())[0]
    ActionChains(browser.driver).drag_and_drop_by_offset(canvas, 120, 0).perform()
    turned = holes_in(browser.picture())[0][1]
    assert abs(turned - centre).max() > 0.1
    browser.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {
        "type": "mouseWheel", "x": 300, "y": 300, "deltaX": 0, "deltaY": 100})
    browser.wait(lambda: holes_in(browser.picture())[0][0] < 0.95 * area)
    picture = browser.picture()
    place = (holes_in(picture)[2][1] - 0.5) * picture.shape[1::-1]
    ActionChains(browser.driver).move_to_element_with_offset(canvas, *place).click().perform()
    assert is_faced(browser.picture()) and browser.texts("[aria-current] td")[0] == "3"


def test_fingers_turn_and_zoom(browser: Browser, page: Path) -> None:
    def swipe(*steps: list[tuple[int, int]]) -> tuple[int, Array]:
        for kind, fingers in zip(("touchStart", "touchMove", "touchEnd"), (*steps, [])):
            points = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(fingers)]
            browser.driver.execute_cdp_cmd(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        return holes_in(browser.picture())[0]

    browser.open(page)
    area, centre = holes_in(browser.picture())[0]
    turned_area, turned = swipe([(300, 300)], [(420, 300)])
    assert abs(turned - centre).max() > 0.1
    assert swipe([(200, 300), (500, 300)], [(240, 300), (460, 300)])[0] < 0.7 * turned_area


def test_the_keyboard_does_it_all(browser: Browser, page: Path) -> None:
    def press(*keys: str) -> Array:
        ActionChains(browser.driver).send_keys(*keys).perform()
        return browser.picture()

    browser.open(page)
    first = browser.picture()
    area, centre = holes_in(first)[0]
    assert holes_in(press("+"))[0][0] > 1.4 * area
    assert abs(holes_in(press("-", *[Keys.LEFT] * 8))[0][1] - centre).max() > 0.1
    assert is_faced(press("b")) and browser.texts("[aria-current] td")[0] == "3"
    assert abs(press("z") - first).mean() < 0.5
    browser.find("tbody tr").send_keys(Keys.ENTER)
    assert is_faced(press(Keys.DOWN)) and browser.texts("[aria-current] td")[0] == "2"


def test_a_room_is_cut_open_and_the_cut_moves(browser: Browser, folder: Path) -> None:
    browser.open(page_of(write_pcd(folder / "room.pcd", room())))
    assert len(holes_in(browser.picture())) == 3 and "ceiling" in browser.find("#status").text
    ActionChains(browser.driver).send_keys(">>").perform()
    assert holes_in(browser.picture()) == []
    browser.find("tbody tr").click()
    assert is_faced(browser.picture())


def test_it_prints_the_picture_and_the_table(browser: Browser, page: Path, folder: Path) -> None:
    browser.open(page)
    (folder / "a.pdf").write_bytes(base64.b64decode(browser.driver.print_page()))
    text = call("pdftotext", "-layout", folder / "a.pdf", "-").stdout
    assert text.count("\f") == 1 and "3 holes" in text and "Download" not in text
    assert len(re.findall(r"circle .* 512[34]\d\d\.\d{3} +5412\d{3}\.\d{3} +300\.000", text)) == 3
    call("pdftoppm", "-singlefile", "-png", folder / "a.pdf", folder / "a")
    printed = np.asarray(Image.open(folder / "a.png").convert("RGB"), int)
    assert len([area for area, _ in holes_in(printed) if area > 1000]) == 3


def test_names_and_values_stay_text(browser: Browser, folder: Path) -> None:
    name = f"</title></script>{MARKUP}".replace('"', "")
    wkt = f'LOCAL_CS["{name}",UNIT["{name}",0.5]]'
    scan = folder / f"{MARKUP}\u00e9.ply"
    pcl_lodd.write(scan, pcl_lodd.Cloud(plate().astype(np.float32), crs=wkt))
    browser.open(page_of(scan))
    assert browser.texts("#name") == [scan.name] and browser.driver.title.endswith(scan.name)
    assert name in browser.texts("#summary")[0] and browser.texts("img") == []
    assert len(holes_in(browser.picture())) == 3


@pytest.mark.parametrize("points", [
    grid(100, 100) @ np.eye(2, 3), np.zeros((0, 3)), np.ones((5, 3)), np.full((5, 3), np.nan),
], ids=["whole", "empty", "one place", "invalid"])
def test_a_cloud_without_holes_says_so(browser: Browser, folder: Path, points: Array) -> None:
    browser.open(page_of(write_pcd(folder / "whole.pcd", points)))
    assert browser.find("#listed").text == "No hole was found."
    assert not browser.find("table").is_displayed()
    assert ((browser.picture().max(axis=2) < 250).mean() > 0.2) == (len(points) > 5)


def test_ten_thousand_holes_fit_and_the_last_can_be_reached(browser: Browser, folder: Path) -> None:
    places = np.round(grid(905, 905) * 904)
    places = places[(places % 9 < 5).any(axis=1)]
    page = page_of(write_pcd(folder / "sieve.pcd", places @ np.eye(2, 3) / 7 + UTM, 8))
    assert page.stat().st_size < MOST_BYTES
    browser.open(page)
    assert "10000 holes" in browser.texts("h1")[0]
    assert contents(page)["csv"].count("\n") == 10001
    boxes = browser.driver.execute_script(
        "return [...document.querySelectorAll('#overlay rect')].map((it) => it.getBBox())")
    low = np.array([[box["x"], box["y"]] for box in boxes])
    high = low + [[box["width"], box["height"]] for box in boxes]
    assert ((low[:, None] < high) & (high[:, None] > low)).all(axis=2).sum() == len(boxes) > 2
    browser.find("th button").click()
    assert column(browser, 1)[0] == "10000"


def test_a_page_has_room_for_any_number_of_holes() -> None:
    result = pcl_lodd.detect(100 * plate() + UTM)
    many = [replace(result.holes[0], id=i) for i in range(30_000)]
    frame = replace(result, loops=many)._repr_html_()
    assert frame and "30000 holes" in frame and len(frame) < MOST_BYTES


def test_a_survey_is_thinned_but_not_beside_its_holes(folder: Path) -> None:
    places = grid(1000, 1000)
    places = places[np.linalg.norm(places - 0.5, axis=1) > 0.02]
    tiles = [write_pcd(folder / f"tile{i}.pcd", part @ np.eye(2, 3) + UTM, 8)
             for i, part in enumerate(np.array_split(places, 2))]
    lodd("survey", *tiles, "-o", folder / "out", "--html", folder / "out" / "all.html")
    assert (folder / "out" / "all.html").stat().st_size < MOST_BYTES
    data = contents(folder / "out" / "all.html")
    centre = floats(data["shots"], 21)[1, 3:6]
    away = data["scale"] * np.linalg.norm(floats(data["splats"], 5)[:, :3] - centre, axis=1)
    given = np.linalg.norm(places - 0.5, axis=1)
    assert (away < 0.06).sum() / (given < 0.06).sum() == pytest.approx(1, abs=0.01)
    assert 0.15 < (away > 0.5).sum() / (given > 0.5).sum() < 0.3


def test_a_notebook_shows_a_result(browser: Browser, folder: Path) -> None:
    result = pickle.loads(pickle.dumps(pcl_lodd.detect(plate())))
    (folder / "notebook.html").write_text(f"<meta charset=utf-8>{result._repr_html_()}")
    browser.driver.get((folder / "notebook.html").as_uri())
    browser.driver.switch_to.frame(browser.find("iframe"))
    browser.settle()
    browser.find("tbody tr").click()
    assert is_faced(browser.picture())


def test_python_saves_the_commands_page(page: Path, folder: Path) -> None:
    result = pcl_lodd.detect(pcl_lodd.read(folder / "plate.pcd"))
    result.save_html(folder / "python.html", "plate.pcd")
    assert contents(folder / "python.html") == contents(page)
    with pytest.raises(OSError):
        result.save_html(folder / "absent" / "a.html")
    with pytest.raises(ValueError, match="indices"):
        wrong = replace(result.loops[0], indices=np.array([-1], np.int32))
        replace(result, loops=[wrong]).save_html(folder / "wrong.html")
    assert not (folder / "wrong.html").exists()


def test_faces_add_the_relief_to_the_table_and_creases_to_the_picture(
    browser: Browser, folder: Path
) -> None:
    browser.open(page_of(write_pcd(folder / "pocket.pcd", plate_with_step(-0.15)), "--faces"))
    assert column(browser, 6) == ["recess"]
    assert float(column(browser, 7)[0]) == pytest.approx(0.15, abs=0.01)
    assert "crease" in browser.find("#legend").text
    assert (np.abs(browser.picture()[..., :3] - [0, 110, 80]).max(axis=2) < 8).any()


def test_a_failure_leaves_no_page(page: Path, folder: Path) -> None:
    refused = lodd("detect", folder / "plate.pcd", "--html", folder / "a.txt", status=2)
    assert ".html" in refused.stderr
    lodd("detect", folder / "absent.pcd", "--html", folder / "absent.html", status=1)
    assert not list(folder.glob("*absent*"))
