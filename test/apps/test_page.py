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
from selenium.webdriver.support.select import Select
from support import HOLES, Array, call, drilled, grid, lodd, plate, room, write_pcd
from support.browser import Browser
from support.parts import plate_with_step
from support.pictured import (HALO, NO_RETURN, OPENING, SHADOW, bent_hole, has_colour, tint_of,
                              tint_outside_selection, two_sheets, write_causes)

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


def set_motion(browser: Browser, preference: str) -> None:
    """With "reduce", the camera jumps. A flight takes many frames in software."""
    features = [{"name": "prefers-reduced-motion", "value": preference}]
    browser.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})


@pytest.fixture
def browser(chromium: Browser) -> Iterator[Browser]:
    """Whatever a test does, the page makes no error and asks for nothing but itself."""
    set_motion(chromium, "reduce")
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


@pytest.fixture(scope="module")
def causes(folder: Path) -> Path:
    return page_of(write_causes(folder / "causes.pcd"))


@pytest.fixture(scope="module")
def sieve(folder: Path) -> Path:
    """Sixty-four holes, which are more than a screen or a sheet of paper has rows for."""
    holes = [(0.1 + 0.8 * place, 0.025 + 0.0002 * i) for i, place in enumerate(grid(8, 8))]
    return page_of(write_pcd(folder / "many.pcd", 100 * drilled(grid(200, 200), holes) + UTM, 8))


@pytest.fixture
def phone(browser: Browser) -> Iterator[Browser]:
    browser.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": 390, "height": 750, "deviceScaleFactor": 1, "mobile": True})
    yield browser
    browser.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def holes_in(picture: Array) -> list[tuple[int, Array]]:
    """The area and the centre, as shares of the picture, of each tinted patch; largest first."""
    tinted = tint_of(picture)
    patches, count = ndimage.label(tinted)
    pixels = [np.argwhere(patches == i + 1)[:, ::-1] / tinted.shape[::-1] for i in range(count)]
    return sorted(((len(p), p.mean(axis=0)) for p in pixels), key=lambda hole: -hole[0])


def is_faced(picture: Array) -> bool:
    area, centre = holes_in(picture)[0]
    return bool(area > 0.15 * min(picture.shape[:2]) ** 2 and abs(centre - 0.5).max() < 0.02)


def column(browser: Browser, title: str) -> list[str]:
    titles = [text.split()[0] for text in browser.texts("th button")]
    return browser.texts(f"tbody td:nth-child({titles.index(title) + 1})")


def sort_by(browser: Browser, title: str) -> None:
    browser.driver.find_element("xpath", f"//th/button[starts-with(., '{title}')]").click()


def selected(browser: Browser) -> str:
    """The id in the row that is marked, or nothing."""
    return "".join(browser.texts("[aria-current] td:first-child"))


def press(browser: Browser, *keys: str) -> Array:
    ActionChains(browser.driver).send_keys(*keys).perform()
    return browser.picture()


def click_at(browser: Browser, pixel: Any) -> str:
    """Clicks a pixel of the first view, and gives the id that is then selected."""
    browser.find("#overview").click()
    browser.settle()
    browser.click(np.add(browser.box("#view")[:2], pixel))
    return selected(browser)


def middle_of(browser: Browser, selector: str) -> Array:
    middle: Array = browser.box(selector).reshape(2, 2).mean(axis=0)
    return middle


def scale_of(browser: Browser) -> float:
    """Pixels for each unit of length, by the scale bar."""
    browser.settle()
    pixels = browser.script("return document.querySelector('#scale path').getBBox().width")
    return float(pixels / float(browser.texts("#scale text")[0].split()[0]))


def downloaded(browser: Browser, path: Path) -> list[str]:
    path.unlink(missing_ok=True)
    browser.find("#csv").click()
    browser.wait(lambda: path.exists() and path.read_text().endswith("\n"))
    return path.read_text().splitlines()


def contents(page: Path) -> Any:
    return json.loads(page.read_text().split('type="application/json">')[1].split("</script>")[0])


def floats(text: str, size: int) -> Array:
    return np.frombuffer(base64.b64decode(text + "=="), "<f4").reshape(-1, size)


def test_it_shows_the_summary_and_each_hole_to_scale(browser: Browser, page: Path) -> None:
    browser.open(page)
    assert browser.texts("h1") == ["plate.pcd 3 holes, 1 rim"]
    assert browser.find("#summary").text.startswith(f"{len(plate())} points")
    assert column(browser, "Kind") == ["hole", "hole", "hole", "rim"]
    assert column(browser, "Shape") == ["circle", "circle", "circle", "rectangle"]
    assert browser.texts(".label") == ["1", "2", "3"]
    radii = np.sqrt([area / np.pi for area, _ in holes_in(browser.picture())]) / scale_of(browser)
    assert radii == pytest.approx([100 * radius for _, radius in HOLES], rel=0.1)
    assert "three.js authors" in browser.texts("details")[0]
    assert "Permission is hereby granted" in browser.texts("details")[0]


def test_utm_is_exact_in_the_table_and_the_csv(browser: Browser, page: Path, folder: Path) -> None:
    browser.open(page)
    shown = np.array([column(browser, axis)[:3] for axis in "xyz"], float).T
    assert abs(shown - np.loadtxt(folder / "plate.csv", delimiter=",", skiprows=1,
                                  usecols=(3, 4, 5))).max() < 0.00051
    assert abs(shown - UTM - [[100 * x, 100 * y, 0] for (x, y), _ in HOLES]).max() < 0.3
    saved = downloaded(browser, folder / "plate_holes.csv")
    assert saved == (folder / "plate.csv").read_text().splitlines()


def test_a_heading_sorts_and_a_row_flies_to_its_hole(browser: Browser, page: Path) -> None:
    set_motion(browser, "no-preference")
    browser.open(page)
    assert not is_faced(browser.picture())
    for order in ("0123", "3210", "1230", "0123", "3210"):
        sort_by(browser, "Area")
        assert column(browser, "Id") == list(order)
    browser.find("tbody tr").click()
    assert is_faced(browser.picture())
    assert browser.find("#status").text.startswith("Hole 3: circle, diameter 14")
    browser.find("#overview").click()
    assert len(holes_in(browser.picture())) == 3
    browser.click(middle_of(browser, "[data-hole='2']"))
    assert is_faced(browser.picture()) and selected(browser) == "2"


def test_the_mouse_turns_zooms_and_chooses(browser: Browser, page: Path) -> None:
    browser.open(page)
    canvas, (area, centre) = browser.find("canvas"), holes_in(browser.picture())[0]
    ActionChains(browser.driver).drag_and_drop_by_offset(canvas, 120, 0).perform()
    turned = holes_in(browser.picture())[0][1]
    assert abs(turned - centre).max() > 0.1
    browser.mouse("mouseWheel", (300, 300), deltaX=0, deltaY=100)
    browser.wait(lambda: holes_in(browser.picture())[0][0] < 0.95 * area)
    picture = browser.picture()
    place = (holes_in(picture)[2][1] - 0.5) * picture.shape[1::-1]
    ActionChains(browser.driver).move_to_element_with_offset(canvas, *place).click().perform()
    assert is_faced(browser.picture()) and selected(browser) == "3"


def test_fingers_turn_and_tap_and_the_picture_follows_a_pinch(phone: Browser, page: Path) -> None:
    phone.open(page)
    middle, scale = middle_of(phone, "#view"), scale_of(phone)
    phone.touch([middle - (40, 0), middle + (40, 0)], [middle - (60, 0), middle + (60, 0)])
    assert scale_of(phone) == pytest.approx(1.5 * scale, rel=0.02) and not selected(phone)
    centre = holes_in(press(phone, "z"))[0][1]
    phone.touch([middle], [middle + (60, 0)])
    picture = phone.picture()
    assert abs(holes_in(picture)[0][1] - centre).max() > 0.1 and not selected(phone)
    phone.touch([phone.box("#view")[:2] + holes_in(picture)[1][1] * picture.shape[1::-1]])
    assert selected(phone) == "2"


def test_a_label_lets_a_drag_the_wheel_and_a_pinch_through(browser: Browser, page: Path) -> None:
    browser.open(page)
    scale = scale_of(browser)
    browser.mouse("mouseWheel", middle_of(browser, ".label"), deltaX=0, deltaY=100)
    browser.wait(lambda: scale_of(browser) < 0.95 * scale)
    scale, label = scale_of(browser), middle_of(browser, ".label")
    browser.touch([label, label + (100, 0)], [label + (10, 0), label + (90, 0)])
    assert scale_of(browser) == pytest.approx(0.8 * scale, rel=0.02)
    centre, label = holes_in(browser.picture())[0][1], middle_of(browser, ".label")
    browser.click(label, label + (120, 0))
    assert abs(holes_in(browser.picture())[0][1] - centre).max() > 0.05 and not selected(browser)


def test_on_a_phone_the_table_follows_the_picture_and_fits_a_finger(
    phone: Browser, sieve: Path
) -> None:
    phone.open(sieve)
    _, top, _, foot = phone.box("tbody tr")
    assert phone.box("#view")[3] < top < foot < 750 and foot - top >= 44
    assert phone.box("#help")[1] > phone.box("#rows")[3]
    assert phone.script("return document.documentElement.scrollWidth") == 390
    phone.touch([np.array([50, top + 20])])
    phone.wait(lambda: selected(phone) == column(phone, "Id")[0])
    ActionChains(phone.driver).send_keys(Keys.RIGHT).perform()
    phone.wait(lambda: phone.find("#rows").get_property("scrollLeft") > 0)


def test_colours_and_the_legend_tell_the_causes_apart(browser: Browser, causes: Path) -> None:
    browser.open(causes)
    legend = browser.find("#legend").text
    assert "opening (1): the sensor saw through it" in legend and "shadow (1)" in legend
    picture = browser.picture()
    opening, shadow, dark = (np.argwhere(has_colour(picture, colour)).mean(axis=0)
                             for colour in (OPENING, SHADOW, NO_RETURN))
    assert opening[0] < shadow[0] < dark[0] and max(opening[1], dark[1]) < shadow[1]
    kinds = column(browser, "Kind")
    assert sorted(kinds[:3]) == ["no return", "opening", "shadow"] and kinds[3] == "rim"
    step = kinds.index("depth step")
    assert step > 3 and column(browser, "Size")[step] == column(browser, "Area")[step] == ""


def test_filters_choose_by_cause_shape_and_size_and_say_so(
    browser: Browser, causes: Path, folder: Path
) -> None:
    browser.open(causes)
    everything = column(browser, "Id")
    assert not browser.find("#hiding").is_displayed()
    browser.find("[value=shadow]").click()
    assert "shadow" not in column(browser, "Kind")
    assert not has_colour(browser.picture(), SHADOW).any()
    assert browser.find("#hidden").text == "The filter hides 1 hole (without shadow)."
    browser.find("[value=rim]").click()
    Select(browser.find("#shape")).select_by_visible_text("circle")
    assert sorted(column(browser, "Kind")) == ["no return", "opening"]
    browser.find("#most").send_keys("0.3")
    assert column(browser, "Kind") == ["no return"]
    saved = downloaded(browser, folder / "causes_holes.csv")
    assert len(saved) == 2 and ",no_return," in saved[1]
    browser.find("#most").send_keys(Keys.BACKSPACE * 3)
    browser.find("#least").send_keys("0.3")
    assert column(browser, "Kind") == ["opening"]
    browser.find("#unfilter").click()
    assert column(browser, "Id") == everything and has_colour(browser.picture(), SHADOW).any()


def test_units_and_the_detections_filter_are_stated(browser: Browser, folder: Path) -> None:
    cloud = pcl_lodd.Cloud(100 * plate().astype(np.float32), crs='LOCAL_CS["site",UNIT["metre",1]]')
    pcl_lodd.write(folder / "site.ply", cloud)
    browser.open(page_of(folder / "site.ply", "--min-diameter", 17, "--shapes", "circle"))
    assert "diameter at least 17 m; shape circle" in browser.find("#chosen").text
    assert {"Size (m)", "Area (m\u00b2)"} < set(browser.texts("th button"))
    press(browser, "n")
    assert re.search(r"\d m; perimeter [\d.]+ m, area 6\d\d m\u00b2$", browser.find("#status").text)


def test_a_click_selects_only_what_is_in_sight(browser: Browser, folder: Path) -> None:
    browser.open(page_of(write_pcd(folder / "sheets.pcd", two_sheets())))
    upper = next(id for id, size in zip(column(browser, "Id"), column(browser, "Size"))
                 if size[:3] in ("0.4", "0.3"))
    picture, scale = browser.picture(), scale_of(browser)
    middle = holes_in(picture)[0][1] * picture.shape[1::-1]
    twice_tinted = np.argwhere(picture[..., 0] - picture[..., 2] > 115)[:, ::-1]
    assert click_at(browser, np.median(twice_tinted, axis=0)) == upper
    # The covered hole, the solid corner of the upper hole's box, and empty space.
    for place in (-0.3, 0.3), (0.18, -0.17), (0.56, 0):
        assert click_at(browser, middle + scale * np.array(place)) == ""


def test_no_tint_leaves_a_bent_outline_from_any_side(browser: Browser, folder: Path) -> None:
    browser.open(page_of(write_pcd(folder / "bent.pcd", bent_hole())))
    assert not has_colour(browser.picture(), HALO).any()
    press(browser, "n", *">" * 4)
    browser.find("canvas").send_keys("-")
    for turn in [Keys.DOWN] * 5, [Keys.LEFT] * 7, [Keys.DOWN] * 4:
        within, beyond = tint_outside_selection(press(browser, *turn))
        assert within > 3000 and beyond == 0


def test_a_sort_starts_at_the_top_with_the_largest_and_the_csv_follows_it(
    browser: Browser, sieve: Path, folder: Path
) -> None:
    browser.open(sieve)
    press(browser, "b")
    assert browser.find("#rows").get_property("scrollTop") > 0
    sort_by(browser, "x")
    xs = [float(x) for x in column(browser, "x")]
    assert xs == sorted(xs, reverse=True) and browser.find("#rows").get_property("scrollTop") == 0
    saved = [line.split(",")[0] for line in downloaded(browser, folder / "many_holes.csv")]
    assert saved == ["id", *(id for id in column(browser, "Id") if id != "0")]


def test_every_printed_sheet_has_the_headings(browser: Browser, sieve: Path, folder: Path) -> None:
    browser.open(sieve)
    (folder / "b.pdf").write_bytes(base64.b64decode(browser.driver.print_page()))
    sheets = call("pdftotext", "-layout", folder / "b.pdf", "-").stdout.split("\f")
    with_rows = [sheet for sheet in sheets if re.search(r"5412\d{3}\.\d{3}", sheet)]
    assert len(with_rows) > 1
    assert all(re.search("Id +Kind +Shape +Size +Area", sheet) for sheet in with_rows)


def test_the_picture_returns_after_a_lost_context(browser: Browser, page: Path) -> None:
    browser.open(page)
    before = browser.picture()
    browser.script("window.loser = document.querySelector('canvas').getContext('webgl')"
                   ".getExtension('WEBGL_lose_context'); loser.loseContext()")
    browser.wait(lambda: "Load the page again" in browser.find("#status").text)
    browser.script("loser.restoreContext()")
    browser.wait(lambda: browser.find("#status").text == "")
    assert abs(browser.picture() - before).mean() < 0.1


def test_the_keyboard_does_it_all(browser: Browser, page: Path) -> None:
    browser.open(page)
    first = browser.picture()
    area, centre = holes_in(first)[0]
    assert holes_in(press(browser, "+"))[0][0] > 1.4 * area
    assert abs(holes_in(press(browser, "-", *[Keys.LEFT] * 8))[0][1] - centre).max() > 0.1
    assert is_faced(press(browser, "b")) and selected(browser) == "3"
    assert abs(press(browser, "z") - first).mean() < 0.5
    browser.find("tbody tr").send_keys(Keys.ENTER)
    assert is_faced(press(browser, Keys.DOWN)) and selected(browser) == "2"
    press(browser, "n")
    assert browser.driver.switch_to.active_element == browser.find("[aria-current]")
    press(browser, Keys.UP)
    assert selected(browser) == "2"
    press(browser, "N")
    assert browser.find("#status").text.startswith("Rim 0: rectangle")


def test_a_room_is_cut_open_and_the_cut_moves(browser: Browser, folder: Path) -> None:
    browser.open(page_of(write_pcd(folder / "room.pcd", room())))
    assert len(holes_in(browser.picture())) == 3 and "ceiling" in browser.find("#status").text
    ActionChains(browser.driver).send_keys(">>").perform()
    assert holes_in(browser.picture()) == [] and not browser.find("#shallower").is_enabled()
    deepest = press(browser, "<" * 30)
    assert not browser.find("#deeper").is_enabled() and (deepest.max(axis=2) < 250).mean() > 0.1
    assert abs(press(browser, ">") - deepest).mean() > 0.1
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
    assert browser.find("table").is_displayed() == (len(points) > 5)
    assert ((browser.picture().max(axis=2) < 250).mean() > 0.2) == (len(points) > 5)


def test_ten_thousand_holes_fit_and_the_last_can_be_reached(browser: Browser, folder: Path) -> None:
    places = np.round(grid(905, 905) * 904)
    places = places[(places % 9 < 5).any(axis=1)]
    page = page_of(write_pcd(folder / "sieve.pcd", places @ np.eye(2, 3) / 7 + UTM, 8))
    assert page.stat().st_size < MOST_BYTES
    browser.open(page)
    assert "10000 holes" in browser.texts("h1")[0]
    assert len(contents(page)["rows"]) == 10001
    boxes = browser.script(
        "return [...document.querySelectorAll('#overlay rect')].map((it) => it.getBBox())")
    low = np.array([[box["x"], box["y"]] for box in boxes])
    high = low + [[box["width"], box["height"]] for box in boxes]
    assert ((low[:, None] < high) & (high[:, None] > low)).all(axis=2).sum() == len(boxes) > 2
    browser.find("th button").click()
    assert column(browser, "Id")[0] == "10000"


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
    centre = floats(data["shots"], 22)[1, 3:6]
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
    assert column(browser, "Kind")[0] == column(browser, "Relief")[0] == "recess"
    assert float(column(browser, "Depth")[0]) == pytest.approx(0.15, abs=0.01)
    assert "crease" in browser.find("#legend").text
    assert (np.abs(browser.picture()[..., :3] - [0, 110, 80]).max(axis=2) < 8).any()


def test_a_failure_leaves_no_page(page: Path, folder: Path) -> None:
    refused = lodd("detect", folder / "plate.pcd", "--html", folder / "a.txt", status=2)
    assert ".html" in refused.stderr
    lodd("detect", folder / "absent.pcd", "--html", folder / "absent.html", status=1)
    assert not list(folder.glob("*absent*"))
