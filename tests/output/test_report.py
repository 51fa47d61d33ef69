"""The report, in a real browser."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

import divsol
from divsol._base.facade import behind

NASTY = "</script><b>bold</b><img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser():
    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (binary and driver):
        assert not os.environ.get("CI"), "CI must have Chromium"
        pytest.skip("needs Debian's chromium and chromium-driver")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in (
        "--headless",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--window-size=1300,900",
    ):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


@pytest.fixture
def visit(browser, tmp_path):
    def open_report(result):
        result.report(tmp_path / "report.html")
        browser.get((tmp_path / "report.html").as_uri())
        return lambda selector: browser.find_element(By.CSS_SELECTOR, selector)

    yield open_report
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


def test_clicking_a_cluster_shows_its_shares(town, visit):
    find = visit(town)
    find("#cluster-1").click()
    element = next(iter(town.clusters[1].signature()))
    assert find("#view-name").text == f"Cluster 1: shares among {town.clusters[1].size}"
    assert find("#elements .element").text.startswith(
        f"{town.clusters[1].shares[element]:.0%} {behind(town.problem).name(element)}"
    )


def test_clicking_the_map_requires_then_forbids_then_frees(town, visit, browser):
    find, bridge = visit(town), ("Larch/13", "Larch/14")
    x, y = browser.execute_script(
        """const shape = data.map.shapes[data.names.indexOf("Market Bridge")];
        const [ax, ay, bx, by] = shape.split(" ").map(Number);
        const toScreen = document.querySelector("svg").getScreenCTM();
        const place = new DOMPoint((ax + bx) / 2, (ay + by) / 2).matrixTransform(toScreen);
        return [place.x, place.y]"""
    )
    samples, options = (
        sum(bridge in s.elements for s in group) for group in (town.samples, town.solutions)
    )
    for expected in (
        f"{options} of 4 options and {samples} of 1000",
        f"{4 - options} of 4 options and {1000 - samples} of 1000",
        "",
    ):
        actions = ActionChains(browser)
        actions.w3c_actions.pointer_action.move_to_location(x, y).click()
        actions.perform()
        assert find("#remaining").text.partition(" samples")[0] == expected


def test_the_keyboard_is_enough(town, visit, browser):
    find = visit(town)
    for _ in range(60):
        ActionChains(browser).send_keys(Keys.TAB).perform()
        if browser.switch_to.active_element.get_attribute("id") == "search":
            break
    ActionChains(browser).send_keys("mill bridge", Keys.TAB, Keys.TAB, Keys.ENTER).perform()
    assert find("#conditions").text.startswith("forbidden: Mill Bridge")
    assert browser.switch_to.active_element.get_attribute("aria-pressed") == "true"


def test_labels_stay_text(visit, browser):
    find = visit(divsol.solve(divsol.Pool([{NASTY, "<!--"}, {"$title", "a&amp;b"}] * 10)))
    assert NASTY in find("#elements").text
    find("#picture tbody button").click()
    assert "10 of 20 samples" in find("#remaining").text
    visit(
        divsol.solve(divsol.ShortestPath([(NASTY, 1, 1), (1, 2, 1), (NASTY, 2, 2)], NASTY, 2), k=1)
    )
    assert NASTY in find("h1").text
    assert browser.find_elements(By.CSS_SELECTOR, "b, img") == []


def test_it_fits_a_phone(town, visit, browser):
    browser.execute_cdp_cmd(
        "Emulation.setDeviceMetricsOverride",
        {"width": 360, "height": 700, "deviceScaleFactor": 2, "mobile": True},
    )
    try:
        for result in (town, divsol.solve(divsol.Pool(list(town.samples)))):
            visit(result)
            assert browser.execute_script("return document.documentElement.scrollWidth") == 360
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_the_largest_instance_stays_under_five_megabytes(data, visit, tmp_path):
    find = visit(divsol.solve(divsol.read(data / "tsplib/pr2392.tsp")))
    find("#decision-0").click()
    assert find("#view-name").text == "Decision 0"
    assert (tmp_path / "report.html").stat().st_size < 5e6
