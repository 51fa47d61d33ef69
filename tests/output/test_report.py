"""The report, in a real browser."""

import json
import os
import re
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

import divsol
from divsol import cli
from divsol._base.facade import behind
from divsol._explain.choices import whole_percent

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


@pytest.fixture(scope="module")
def page_of(tmp_path_factory):
    folder, pages = tmp_path_factory.mktemp("reports"), {}

    def written(result):
        if id(result) not in pages:
            pages[id(result)] = result, folder / f"{len(pages)}.html"
            result.report(pages[id(result)][1])
        return pages[id(result)][1]

    return written


@pytest.fixture
def visit(browser, page_of):
    def open_report(result):
        browser.get(page_of(result).as_uri())
        return lambda selector: browser.find_element(By.CSS_SELECTOR, selector)

    yield open_report
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


@pytest.fixture
def texts(browser):
    script = "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)"
    return lambda selector: browser.execute_script(script, selector)


def drawn(browser, selector):
    """Each path's steps."""
    script = "return [...document.querySelectorAll(arguments[0])].map(n => n.getAttribute('d'))"
    return browser.execute_script(script, f"#picture path{selector}")


def tour(stops, **options):
    return divsol.TSP(list(stops.values()), labels=list(stops), **options)


def numbers(some):
    return [float(text.replace(",", "")) for text in some]


def test_the_first_screen_has_the_options_their_costs_and_the_map(town, visit, browser, texts):
    find = visit(town)
    assert numbers(texts("#options strong")) == [one.objective for one in town.solutions]
    assert all(" Street" in text or "Bridge" in text for text in texts("#options small"))
    assert {"Start", "End", "500 units"} <= set(texts("svg text"))
    assert len(drawn(browser, ".streets")[0]) > 1000
    height = browser.execute_script("return innerHeight")
    for part in ("#option-3", "#slider", "#compare", "#download-csv", "svg"):
        assert find(part).rect["y"] + find(part).rect["height"] <= height
    assert find("#decisions").rect["y"] > find("#compare").rect["y"]


def test_the_slider_moves_along_the_tradeoff_and_the_map_follows(town, visit, browser, texts):
    find = visit(town)
    slider, own, maps, seen = find("#slider"), texts("#options strong"), set(), []
    place = slider.rect
    for key in [Keys.HOME] + [Keys.RIGHT] * int(slider.get_attribute("max")):
        slider.send_keys(key)
        seen.append(numbers(texts("#options strong")))
        maps.add(tuple(drawn(browser, ".layer")))
    points = [[one.objective for one in point.solutions] for point in town.tradeoff()]
    assert [one for one in seen if one != numbers(own)] == [
        one for one in points if one != numbers(own)
    ]
    assert len(maps) == len(seen) > 3
    assert f"least distance {town.tradeoff()[-1].min_distance:.2f}" in find("#slider-text").text
    assert slider.rect == place
    find("#slider-reset").click()
    assert texts("#options strong") == own


def test_two_routes_are_compared_by_their_streets(town, visit, browser, texts):
    find, name = visit(town), behind(town.problem).name
    Select(find("#compare-second")).select_by_value("3")
    pair = town.solutions[0], town.solutions[3]
    for side, (own, other) in enumerate((pair, pair[::-1]), 1):
        listed = texts(f".sides > :nth-child({side}) li")
        streets = [re.fullmatch(r"(?:part of )?(.*) \((.*)\)", text) for text in listed]
        assert {match[1] for match in streets} == set(map(name, own.elements - other.elements))
    assert drawn(browser, ".shared")[0].count("M") == len(pair[0].elements & pair[1].elements)
    assert f"Option 3 is {pair[1].objective - pair[0].objective:g} (" in find("#differences").text


def test_tours_share_their_grey_legs_and_number_their_stops(visit, browser, texts):
    points = {f"Stop {at}": (at * 7 % 13, at * at % 11) for at in range(12)}
    result = divsol.solve(tour(points, depot="Stop 4"), k=3, n=60, max_gap=0.3)
    find, sets = visit(result), [one.elements for one in result.solutions]
    shared = len(frozenset.intersection(*sets))
    assert [path.count("M") for path in drawn(browser, ".shared")] == [shared] * 3
    assert numbers(texts(".visit")) == list(range(1, 12)) * 3
    find("#compare").click()
    assert len(drawn(browser, ".layer")) == 2
    legs = {text.strip() for text in texts(".sides > :first-child li")}
    assert legs == set(map(behind(result.problem).name, sets[0] - sets[1]))


def test_amounts_are_compared_by_their_values(visit, texts):
    pytest.importorskip("highspy")
    names = ["gas", "wind", "coal"]
    model = divsol.MIP.from_arrays(
        [1, 1.1, 9], constraints=([[1, 1, 0]], 10, 10), names=names, variables=names
    )
    result = divsol.solve(model, k=2, n=8, max_gap=0.2)
    visit(result)("#compare").click()
    assert texts("#differences tbody th") == ["gas", "wind"]
    values = [one.value[name] for name in names[:2] for one in result.solutions]
    assert numbers(texts("#differences td")) == pytest.approx(values, rel=1e-5)


def test_a_roster_is_a_grid_for_each_option(visit, browser):
    rosters = [{"x[0,0]", "x[1,1]", "x[1,10]"}, {"x[0,0]", "x[0,1]", "x[0,10]", "x[1,0]"}]
    visit(divsol.solve(divsol.Pool(rosters, [1, 2]), k=2))
    grids = browser.execute_script(
        """return [...document.querySelectorAll(".grid tbody")].map(body => [...body.rows].map(
            row => [...row.querySelectorAll("td")].map(cell => cell.style.background)))"""
    )
    filled = [[[bool(cell) for cell in row] for row in grid] for grid in grids]
    assert filled == [[[1, 0, 0], [0, 1, 1]], [[1, 1, 1], [1, 0, 0]]]
    assert grids[0][0][0] == grids[1][0][0] != grids[0][1][1] != grids[1][0][1]


def test_downloads_hold_the_options_that_are_shown(visit, browser, tmp_path):
    places = {f"={at}": (50 + at * 7 % 13 / 100, 8 + at * at % 17 / 100) for at in range(25)}
    result = divsol.solve(tour(places, metric="haversine"), k=2, n=40, max_gap=0.5)
    find = visit(result)
    browser.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )

    def download(kind):
        path = tmp_path / f"options.{kind}"
        find(f"#download-{kind}").click()
        content = WebDriverWait(browser, 20, 0.05).until(
            lambda _: path.exists() and path.read_bytes()
        )
        path.unlink()
        return content

    result.save(tmp_path / "saved.divsol")
    cli.main(["show", str(tmp_path / "saved.divsol"), "--csv", str(tmp_path / "own.csv")])
    assert download("csv") == (tmp_path / "own.csv").read_bytes()
    assert json.loads(download("geojson")) == result.to_geojson()
    find("#slider").send_keys(Keys.HOME)
    features = json.loads(download("geojson"))["features"]
    cheapest = [one.objective for one in result.tradeoff()[0].solutions]
    assert [one["properties"]["objective"] for one in features] == cheapest
    assert cheapest != [one.objective for one in result.solutions]


def test_clicking_a_family_shows_its_shares(town, visit):
    find = visit(town)
    find("#family-1").click()
    element = next(iter(town.clusters[1].signature()))
    assert find("#view-name").text == f"Family 1: shares among {town.clusters[1].size} samples"
    assert find("#elements .element").text.startswith(
        f"{town.clusters[1].shares[element]:.0%} {behind(town.problem).name(element)}"
    )


def test_shares_are_rounded_as_in_the_summary(town, visit, browser):
    visit(town)
    shares = [count / 200 for count in range(201)]
    assert browser.execute_script("return arguments[0].map(percent)", shares) == list(
        map(whole_percent, shares)
    )


def test_clicking_the_map_requires_then_forbids_then_frees(town, visit, browser):
    find, bridge = visit(town), ("Larch/13", "Larch/14")
    x, y = browser.execute_script(
        """const [[ax, ay], [bx, by]] = data.map.shapes[data.names.indexOf("Market Bridge")];
        const toScreen = document.querySelector("svg").getScreenCTM();
        const place = new DOMPoint((ax + bx) / 2, (ay + by) / 2).matrixTransform(toScreen);
        return [place.x, place.y]"""
    )
    samples, options = (
        sum(bridge in s.elements for s in group) for group in (town.samples, town.solutions)
    )
    for expected in (
        f"{options} of 4 options and {samples} of 1,000",
        f"{4 - options} of 4 options and {1000 - samples} of 1,000",
        "",
    ):
        actions = ActionChains(browser, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(x, y).click()
        actions.perform()
        assert find("#remaining").text.partition(" samples")[0] == expected


def test_the_keyboard_is_enough(town, visit, browser):
    find = visit(town)

    def press(*keys):
        ActionChains(browser).send_keys(*keys).perform()

    def tab_to(name):
        for _ in range(60):
            press(Keys.TAB)
            if browser.execute_script("return document.activeElement.id") == name:
                return
        pytest.fail(f"Tab does not reach {name}")

    tab_to("option-1")
    press(Keys.ENTER)
    assert find("#view-name").text == "Option 1"
    tab_to("picture")
    before = find("svg").get_dom_attribute("viewBox").split()
    press("+", Keys.RIGHT)
    after = find("svg").get_dom_attribute("viewBox").split()
    assert float(after[2]) == pytest.approx(float(before[2]) / 2)
    assert float(after[0]) > float(before[0]) + float(before[2]) / 4 + 1
    tab_to("compare-second")
    press(Keys.DOWN)
    assert find("#view-name").text == "Options 0 and 2"
    tab_to("search")
    press("mill bridge", Keys.TAB, Keys.TAB, Keys.ENTER)
    assert find("#conditions").text.startswith("forbidden: Mill Bridge")
    assert browser.switch_to.active_element.get_attribute("aria-pressed") == "true"


def test_labels_stay_text_in_every_view(visit, browser):
    stops = {NASTY: (0, 0), "b": (0, 1), "c": (1, 1), "d": (1, 0), "e": (0.5, 0.4)}
    problems = [
        divsol.Pool([{NASTY, "<!--"}, {"$title", "a&amp;b"}] * 20),
        divsol.Pool([{f"<b>[{NASTY},{day}]", f"<b>[<i>,{1 - day}]"} for day in (0, 1)]),
        divsol.ShortestPath([(NASTY, 1, 1), (1, 2, 1), (NASTY, 2, 2)], NASTY, 2),
        tour(stops, depot=NASTY),
    ]
    for problem in problems:
        visit(divsol.solve(problem, k=2))
        views = browser.execute_script(
            """const ids = [...document.querySelectorAll("button[aria-pressed]")].map(n => n.id);
            return ids.map(id => {
                byId(id)?.click();
                return [document.body.innerText, document.querySelectorAll("b, img").length];
            })"""
        )
        assert len(views) > 5
        assert all(NASTY in text and not markup for text, markup in views)


def test_it_fits_a_phone(town, visit, browser):
    browser.execute_cdp_cmd(
        "Emulation.setDeviceMetricsOverride",
        {"width": 360, "height": 700, "deviceScaleFactor": 2, "mobile": True},
    )
    long_names = [{"long" * 30 + str(at), f"on_{at}_{at % 2}"} for at in range(4)]
    try:
        for result in (town, divsol.solve(divsol.Pool(long_names, [1e9, 2e9, 3e9, 4e9]), k=3)):
            find = visit(result)
            find("#compare").click()
            assert browser.execute_script("return document.documentElement.scrollWidth") == 360
            options = find("#options")
            assert options.get_property("scrollWidth") == options.get_property("clientWidth")
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_a_page_with_some_samples_says_so_and_keeps_the_shares_of_all(visit):
    sets = [{"a", "b"}, {"c", "d"}, {"c", "d"}, {"c", "d"}] * 3000
    find = visit(divsol.solve(divsol.Pool(sets), k=2))
    assert "2,000 of the 12,000 samples" in find("#element-hint").text
    assert "10,000 of the 12,000 samples" in find("#decision-hint").text
    assert "25% a" in find("#elements").text
    assert "9,000 samples (75%)" in find("#family-0").text


def test_the_largest_instance_stays_under_five_megabytes(data, visit, page_of):
    result = divsol.solve(divsol.read(data / "tsplib/pr2392.tsp"))
    find = visit(result)
    find("#decision-0").click()
    assert find("#view-name").text == "Decision 0"
    assert page_of(result).stat().st_size < 5e6
