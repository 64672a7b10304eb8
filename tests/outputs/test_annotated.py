"""The annotated plans: their figures, their layout, and both of their renderings."""

import io
import math
import os
import shutil
import zipfile

import numpy as np
import pytest
import shapely
from buildings import C30, frame, masonry
from export import Exporter, Style
from helpers import element, findings, project
from lxml import html
from PIL import Image
from pytest import approx
from steel_buildings import steel_braced
from wording import poor_chinese

import ifcseis
from ifcseis.catalogue import rule_sets
from ifcseis.model.marks import Mark, Trace
from ifcseis.outputs.annotated import picture
from ifcseis.outputs.annotated.frame import frame_of
from ifcseis.outputs.annotated.layout import Request, laid_out
from ifcseis.outputs.annotated.notation import KINDS
from ifcseis.outputs.annotated.plans import plans_of
from ifcseis.outputs.annotated.sheets import sheets_of
from ifcseis.outputs.bcf.camera import Camera
from ifcseis.settings.language import speaker

TAG = "</script"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """A turned frame with a thin column and a flat one. Its grid has a short, an endless and an unreadable axis."""
    building = frame(xs=(0, 7, 12), beam=(0.25, 0.5))
    for x, y, section in ((7, 5, (0.22, 0.22)), (12, 5, (1.0, 0.3))):
        building.remove(f"C1 {x} {y}")
        building.column(f"C1 {x} {y}", (x, y), 0, 3.6, section, C30)
    draft = Exporter(building, Style(origin=(40, -7, 0), angle=20))

    def line(*points):
        return draft.new("IfcPolyline", [draft.point(point) for point in points])

    endless = draft.new("IfcLine", draft.point((90, 5)), draft.new("IfcVector", draft.direction((1, 0)), 1.0))
    curves = {"1": line((7, 3), (7, 2)), TAG: endless, "far": line((80, 0), (80, 9)), "bad": line()}
    for _ in building.levels:
        axes = [draft.new("IfcGridAxis", tag, curve, True) for tag, curve in curves.items()]
        draft.rooted("IfcGrid", ObjectPlacement=draft.placement, UAxes=axes[:1], VAxes=axes[1:])
    draft.file.write(path := tmp_path_factory.mktemp("annotated") / "model.ifc")
    return ifcseis.check(path, project(loads={"floor_dead": 8.0, "roof_dead": 8.0}))


@pytest.fixture(scope="module")
def files(results, tmp_path_factory):
    return {path.name: path for path in ifcseis.write(results, tmp_path_factory.mktemp("out"), lang="zh")}


def sheets(results):
    return sheets_of(results, results.structures[0])


def label_at(results, sheet, x, y):
    """The lines and the ink of the member whose middle is at a point of the building."""
    corner = np.min([box.centre for box in sheets(results)[0].drawing.members], axis=0)
    row = [math.dist(box.centre, corner + np.array([x, y])) < 0.3 for box in sheet.drawing.members].index(True)
    return sheet.lines[row], sheet.inks[row]


def overlaps(spots):
    boxes = [(row, shapely.Polygon(line.ring())) for row, spot in enumerate(spots) for line in spot.lines]
    rows, figures = zip(*boxes, strict=True)
    pairs = shapely.STRtree(figures).query(shapely.buffer(figures, -1e-3), "intersects").T
    return [(a, b) for a, b in pairs if rows[a] != rows[b]]


def test_each_column_has_its_own_axial_ratio_and_a_breach_its_limit(results):
    axial = sheets(results)[0]
    (breach,), (closest,) = (
        findings(results, "frame.axial-ratio", *own, storey="1F") for own in (("fail", "warn"), ("pass",))
    )
    assert label_at(results, axial, 7, 5) == ([f"{breach.demand:.2f}>{breach.limit:.2f}"], "breach")
    passing = [float(line.strip("()")) for (line,), ink in zip(axial.lines, axial.inks, strict=True) if ink != "breach"]
    assert (len(passing), len(set(passing)) > 3, max(passing)) == (8, True, round(closest.demand, 2))


def test_a_span_has_its_steel_in_square_centimetres_with_more_over_the_inner_support(results):
    steel, needed = sheets(results)[3], element(results, "BX2 0 0").steel_needed
    (hoops, top, bottom), _ = label_at(results, steel, 3.5, 0)
    outer, inner = map(int, top.split("-"))
    assert outer < inner == math.ceil(needed["top_mm2"] / 100)
    assert int(bottom) == math.ceil(needed["bottom_mm2"] / 100)
    assert float(hoops.removeprefix("G")) == math.ceil(needed["hoops_mm2_per_m"] / 100) / 10
    inner, outer = map(int, label_at(results, steel, 9.5, 0)[0][1].split("-"))
    assert outer < inner


def test_a_breach_of_shear_is_written_though_its_passes_leave_no_mark(results):
    (breach,) = findings(results, "frame.joint-shear", "fail", storey="1F")
    lines, ink = label_at(results, sheets(results)[1], 7, 5)
    assert ink == "breach" and float(lines[-1].split()[-1]) >= round(breach.ratio, 2)
    assert {mark.status for mark in results.marks if mark.rule == "frame.joint-shear"} == {"fail"}


def test_a_columns_faces_follow_the_axes_however_its_section_is_drawn(check):
    def faces(column):
        results = check(frame((0, 9), (0, 3), (3.6,), column), loads={"roof_dead": 25.0})
        return list(map(int, label_at(results, sheets(results)[1], 0, 0)[0][0].split("/")))

    # Long spans along x bend the column so that its faces along y are pulled.
    for column in ((0.45, 0.4), (0.4, 0.45)):
        along_x, along_y = faces(column)
        assert along_y > 1.5 * along_x


def test_a_pier_of_concrete_has_its_axial_ratio_and_its_steel(check):
    building = frame(heights=(3.6,))
    building.wall("W", (0.25, 0), (5.75, 0), 0, 3.6, 0.2, C30)
    results = check(building)
    axial, steel = sheets(results)
    needed = element(results, "W").steel_needed
    assert f"{math.ceil(needed['edge_mm2'] / 100)}-H{math.ceil(needed['horizontal_mm2_per_m'] / 50) / 10}" in (
        line for lines in steel.lines for line in lines
    )
    assert [line.sample for line in axial.key] == ["(0.62)", "0.31"]


def test_masonry_shows_capacity_over_demand_and_steel_its_stress_ratios(check):
    results = check(masonry(heights=(3.0,) * 4), site={"intensity": 9, "pga": 0.4}, materials={"masonry": "MU10 M5"})
    shear = sheets(results)[0]
    margins = [float(line) for (line,) in shear.lines]
    assert min(margins) == approx(
        1 / max(f.ratio for f in findings(results, "masonry.pier-shear", storey="1F")), abs=0.006
    )
    assert [ink == "breach" for ink in shear.inks] == [margin < 1 for margin in margins]
    assert "breach" in shear.inks

    results = check(steel_braced())
    braces = [float(line[1:]) for (line,) in sheets(results)[0].lines if line.startswith("X")]
    assert max(braces) == round(max(f.ratio for f in findings(results, "steel.brace-capacity", storey="1F")), 2)


def test_the_kinds_of_plan_name_real_rules_and_have_chinese_keys():
    names = [rule.name for rules in rule_sets() for rule in rules.rules]
    assert [start for kind in KINDS for start in kind.rules if not any(name.startswith(start) for name in names)] == []
    assert not poor_chinese(text for kind in KINDS for text in (kind.title, *(line.meaning for line in kind.key)))


def test_crowded_labels_keep_apart_at_any_angle():
    chance = np.random.default_rng(1)
    starts, steps = chance.uniform(0, 14, (90, 2)), chance.uniform((0.1, -2), (2.5, 2), (90, 2))
    traces = [Trace("beam", tuple(start), tuple(start + step), 0.2) for start, step in zip(starts, steps, strict=True)]
    layout = laid_out([Request(trace, (2.3, 2.7), (1.2,)) for trace in traces], traces, 60.0, math.inf)
    assert all(layout.spots) and any(spot.leader for spot in layout.spots)
    assert overlaps(layout.spots) == []


def test_each_grid_line_that_meets_the_plan_runs_once_through_its_columns(results):
    drawing = sheets(results)[0].drawing
    around = frame_of(drawing, drawing.bounds)
    assert [caption.text for caption in around.captions[:-1]] == ["1", TAG]
    for line in map(shapely.LineString, around.layers["grid"]):
        assert sum(line.distance(shapely.Point(box.centre)) < 0.02 for box in drawing.members) == 3


def test_a_long_plan_is_cut_into_parts_that_hold_every_label_whole(check):
    results = check(frame(range(0, 100, 3), (0, 3), (3.0,)))
    parts = list(plans_of(sheets_of(results, results.structures[0])[1], "1F"))
    assert parts[1].title == f"1F: Steel needed, cm² (part 2 of {len(parts)})"
    for spot in parts[0].sheet.drawing.layout.spots:
        label = shapely.MultiPoint([corner for line in spot.lines for corner in line.ring()])
        assert any(shapely.box(*part.window).contains(label) for part in parts)
    assert Image.open(io.BytesIO(parts[1].png(speaker("en")))).width < 2200


@pytest.mark.parametrize(
    ("kind", "rule", "demand", "limit", "text"),
    [(0, "frame.axial-ratio", 0.75001, 0.75, "0.751>0.75"), (2, "masonry.pier-shear", 100.001, 100.0, "0.999")],
)
def test_the_slightest_breach_does_not_read_as_its_limit(kind, rule, demand, limit, text):
    mark = Mark(rule, "", None, Trace("wall", (0, 0), (1, 0), 0.2), "fail", demand, limit, None)
    assert KINDS[kind].label([mark]).above == (text,)


def test_a_picture_is_red_only_with_a_breach_and_needs_no_chinese_font(results, monkeypatch):
    def has_red(plan):
        pixels = np.array(Image.open(io.BytesIO(plan.png(speaker("zh"))))).astype(int)
        return bool((pixels[..., 0] > pixels[..., 1] + 120).any())

    plans = [next(plans_of(sheet, sheet.storey)) for sheet in sheets_of(results, results.structures[0])]
    assert speaker("zh")(plans[0].title) == "1F：轴压比简图"
    monkeypatch.setattr(picture, "font_for", lambda text, size: None)
    assert (has_red(plans[0]), has_red(plans[2])) == (True, False)


def test_no_picture_is_repeated_in_the_report_or_the_topics(files):
    page = html.parse(files["report.html"])
    pictures = page.xpath("//div[@class='pictures']//img/@src")
    assert len(set(pictures)) == len(pictures) and any("；" in text for text in page.xpath("//figcaption/text()"))
    if picture.font_for("柱", 20):
        with zipfile.ZipFile(files["issues.bcf"]) as archive:
            snapshots = [archive.read(name) for name in archive.namelist() if name.endswith(".png")]
        assert len(set(snapshots)) == len(snapshots) > len(pictures)


def test_a_floor_that_reaches_behind_a_close_camera_is_cut_there():
    camera = Camera(np.zeros(3), np.array([1.0, 0, 0]), np.array([0, 0, 1.0]))
    tip = np.array([(2.1, 0, -1), (-1.9, 2, -1), (-1.9, -2, -1)])
    parts, sources = camera.in_front(np.array([tip, tip * (-1, 1, 1) + (0.2, 0, 0), tip - (9, 0, 0)]))
    assert np.bincount(sources, shapely.area(shapely.polygons(parts[..., :2])), 3) == approx([2, 6, 0])


def test_the_report_draws_the_chosen_plan_and_ticks_drifts_roundly(results, files, oracle):
    with oracle("playwright.sync_api").sync_playwright() as driver:
        if not (chromium := shutil.which("chromium")) and not os.environ.get("CI"):
            pytest.skip("Chromium is not installed")
        page = driver.chromium.launch(executable_path=chromium).new_page()
        page.goto(files["report.html"].as_uri())
        section = page.locator(".annotated")
        assert section.locator(".breach").all_text_contents() == label_at(results, sheets(results)[0], 7, 5)[0]
        assert TAG in section.locator(".caption").all_text_contents()
        section.get_by_text("配筋简图").click()
        section.locator("select").select_option("1")
        texts = section.locator(".figures text")
        assert texts.all_text_contents() == [line for lines in sheets(results)[3].lines for line in lines]
        before = texts.first.bounding_box()["width"]
        section.locator("[name=closer]").click()
        assert texts.first.bounding_box()["width"] == approx(1.4 * before, 0.1)
        ticks = [text for text in page.locator(".xtick").all_text_contents() if text.startswith("1/")]
        assert "1/550" in ticks and len(ticks) > 1 and all(int(text[2:]) % 50 == 0 for text in ticks)
