"""Photograph the first screen of the demo's report, for the README."""

import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from selenium import webdriver
from transcripts import IMAGES

from divsol import cli

WIDTH, HEIGHT = 1280, 800


def first_screen(page: Path) -> Image.Image:
    driver = shutil.which("chromedriver")
    if not driver:
        raise SystemExit("the report's picture needs Chromium and chromedriver")
    flags = webdriver.ChromeOptions()
    for flag in (
        "--headless",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--hide-scrollbars",
    ):
        flags.add_argument(flag)
    with webdriver.Chrome(flags, webdriver.ChromeService(driver)) as chrome:
        screen = {"width": WIDTH, "height": HEIGHT, "deviceScaleFactor": 1, "mobile": False}
        chrome.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        chrome.get(page.as_uri())
        return Image.open(io.BytesIO(chrome.get_screenshot_as_png()))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "demo.html")
        if status := cli.main(["demo", "--report", str(page)]):
            raise SystemExit(status)
        first_screen(page).save(IMAGES / "report.png", optimize=True)


if __name__ == "__main__":
    main()
