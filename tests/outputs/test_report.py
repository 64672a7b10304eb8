"""The report in a headless browser."""

import io
import os
import shutil

import numpy as np
import pytest
from buildings import C30, frame
from export import export
from helpers import project
from PIL import Image

import ifcseis

NAME = '</script><img src=x onerror="document.title=1">&柱'


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    building, folder = frame(), tmp_path_factory.mktemp("report")
    building.remove("C2 0 0")
    building.column(NAME, (0, 0), 3.6, 7.2, (0.25, 0.25), C30)
    building.levels[1] = ("<b>2F</b>", 3.6)
    return ifcseis.write(ifcseis.check(export(building, folder / "a.ifc"), project()), folder)[0]


@pytest.fixture(scope="module")
def page(report, oracle):
    with oracle("playwright.sync_api").sync_playwright() as driver:
        if not (chromium := shutil.which("chromium")) and not os.environ.get("CI"):
            pytest.skip("Chromium is not installed")
        browser = driver.chromium.launch(executable_path=chromium, args=["--enable-unsafe-swiftshader"])
        page, faults = browser.new_page(viewport={"width": 1200, "height": 900}), []
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on(
            "request", lambda request: request.url.startswith(("file:", "data:", "blob:")) or faults.append(request.url)
        )
        page.goto(report.as_uri())
        page.evaluate("scene.ready")
        yield page
        assert faults == []


def test_the_verdict_and_the_remedy_are_on_the_first_screen_and_names_stay_text(page):
    row = page.locator("[data-rule='frame.column-size']")
    assert (page.inner_text(".verdict"), row.bounding_box()["y"] < 600) == ("Fails", True)
    assert NAME in row.inner_text() and "Make the column 300×300 mm." in row.inner_text()
    assert page.locator("img[src=x]").count() == 0
    assert "<b>2F</b>" in page.locator(".ytick").all_text_contents()


def test_clicking_a_finding_shows_its_member_and_clicking_that_shows_its_checks(page):
    page.click("[data-rule='frame.column-size']")
    assert page.evaluate("[...scene.selected].map(row => members[row].name)") == [NAME]
    view = page.locator("#view")
    pixels = np.array(Image.open(io.BytesIO(view.screenshot())).convert("RGB")).astype(int)
    rows, columns = np.nonzero(pixels[..., 0] > 1.6 * pixels[..., 1])
    box = view.bounding_box()
    page.mouse.move(box["x"] + np.median(columns), box["y"] + np.median(rows), steps=3)
    page.wait_for_function("scene.hovered !== null")
    page.mouse.down()
    page.mouse.up()
    assert page.inner_text("#details h3") == NAME
    assert "Column axial load ratio" in page.inner_text("#details")
    page.click("#view-all")


def test_no_button_sends_the_model_away(page):
    titles = page.locator("#view .modebar-btn").evaluate_all("buttons => buttons.map(button => button.dataset.title)")
    assert titles and not [title for title in titles if "share" in title.lower() or "cloud" in title.lower()]


def test_the_view_shows_roles_utilisation_and_modes(page):
    for kind, word in (("role", "beam"), ("utilisation", "≤ 0.5"), ("mode 0 0", "centre of mass")):
        page.select_option("#view-kind", kind)
        assert word in page.inner_text("#legend")
    x, y, z = (np.array(page.evaluate(f"scene.view.data[0].{axis}"), float) for axis in "xyz")
    sway = [
        np.hypot(np.nanmean(x[z == h] - np.nanmean(x[z == 0])), np.nanmean(y[z == h] - np.nanmean(y[z == 0])))
        for h in (3.6, 7.2)
    ]
    assert 0.1 < sway[0] < sway[1]


def test_findings_filter_by_status_and_by_member(page):
    page.select_option("[name=status]", "fail")
    assert page.locator("#list tr").count() == 1
    assert "250 mm; limit 300 mm" in page.inner_text("#list")
    page.fill("[name=text]", "BX1")
    assert page.locator("#list tr").count() == 0
    page.select_option("[name=status]", "")
    assert "beam's" in page.inner_text("#list") and "axial load" not in page.inner_text("#list")
    page.fill("[name=text]", "")


def test_it_prints_with_every_chart_plan_and_finding(page):
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert (
        page.locator(".chart").count(),
        page.locator(".sheet svg").count(),
        page.locator(".sheet .mass").count(),
    ) == (6, 2, 2)
    assert page.locator("#list tr").count() == page.evaluate("findings.length")
    assert 3 <= page.pdf().count(b"/Type /Page\n") <= 12
