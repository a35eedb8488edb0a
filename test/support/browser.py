"""Headless Chromium on a page that pcl_lodd wrote."""

import io
import json
import os
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import WebDriverWait

from . import Array

FLAGS = [
    "--headless", "--window-size=1400,900", "--no-first-run", "--disable-dev-shm-usage",
    "--use-angle=swiftshader", "--enable-unsafe-swiftshader",
    # The browser's own services stay off the network, and no name resolves.
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND",
]
PATIENCE_SECONDS = 120


class Browser:
    def __init__(self, downloads: Path, *flags: str) -> None:
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium") or ""
        # Chromium's sandbox refuses to start as root.
        for flag in [*FLAGS, *flags, *(["--no-sandbox"] if os.geteuid() == 0 else [])]:
            options.add_argument(flag)
        options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        service = Service(shutil.which("chromedriver") or "chromedriver")
        self.driver = webdriver.Chrome(service=service, options=options)

    def find(self, selector: str) -> Any:
        return self.driver.find_element("css selector", selector)

    def texts(self, selector: str) -> list[str]:
        script = "return [...document.querySelectorAll(arguments[0])].map((it) => it.textContent)"
        return list(self.script(script, selector))

    def script(self, text: str, *arguments: object) -> Any:
        return self.driver.execute_script(text, *arguments)

    def box(self, selector: str) -> Array:
        """An element's left, top, right and foot in the window."""
        box = self.script("return arguments[0].getBoundingClientRect()", self.find(selector))
        return np.array([box[side] for side in ("left", "top", "right", "bottom")])

    def mouse(self, kind: str, pixel: Any, **more: object) -> None:
        event = {"type": kind, "x": float(pixel[0]), "y": float(pixel[1]), **more}
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", event)

    def click(self, *pixels: Any) -> None:
        """Presses the left button at the first pixel, and lets it go at the last."""
        self.mouse("mousePressed", pixels[0], button="left", clickCount=1)
        for pixel in pixels[1:]:
            self.mouse("mouseMoved", pixel, button="left")
        self.mouse("mouseReleased", pixels[-1], button="left", clickCount=1)

    def touch(self, *steps: list[Array]) -> None:
        """Puts fingers down at the first pixels, moves them through the others, and lifts them."""
        kinds = ["touchStart", *["touchMove"] * (len(steps) - 1), "touchEnd"]
        for kind, fingers in zip(kinds, (*steps, [])):
            points = [{"x": float(x), "y": float(y), "id": i} for i, (x, y) in enumerate(fingers)]
            self.driver.execute_cdp_cmd(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def wait(self, holds: Any) -> None:
        WebDriverWait(self.driver, PATIENCE_SECONDS, 0.05).until(lambda _: holds())

    def settle(self) -> None:
        self.wait(lambda: self.find("#view").get_attribute("aria-busy") == "false")

    def open(self, page: Path) -> None:
        self.driver.get(page.as_uri())
        self.settle()

    def picture(self) -> Array:
        """The 3-D view, once it has come to rest."""
        self.settle()
        image = Image.open(io.BytesIO(self.find("#view").screenshot_as_png))
        return np.asarray(image.convert("RGB"), int)

    def errors(self) -> list[str]:
        """Those in the console since the last call."""
        log = self.driver.get_log("browser")
        return [entry["message"] for entry in log if entry["level"] == "SEVERE"]

    def requests(self) -> list[str]:
        """The addresses asked for since the last call, without those that hold their own data."""
        events = [json.loads(e["message"])["message"] for e in self.driver.get_log("performance")]
        urls = [event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"]
        return [url for url in urls if not url.startswith(("data:", "blob:", "chrome"))]
