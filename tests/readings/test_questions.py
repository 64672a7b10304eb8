"""Questions: what is asked, what each answer does, and what the verdict makes of it."""

import re
import tomllib
from itertools import pairwise, product
from pathlib import Path

import pytest
from buildings import C30, frame, masonry
from export import Style
from generate import SAMPLES
from helpers import element, findings, project, roles
from parts import Building, rectangle
from steel_buildings import steel_frame

import ifcseis
from ifcseis import stages

SAMPLE_FOLDER = Path(__file__).parents[2] / "sample_models"
AT_8 = {"intensity": 8, "pga": 0.2}
LOADED = {"loads": None, "analysis": None}


def with_walls(building, heights, thickness=0.2, material=None, **more):
    """In one bay of each side of a 12 m square frame."""
    sides = [((0.25, y), (5.75, y)) for y in (0, 12)] + [((x, 0.25), (x, 5.75)) for x in (0, 12)]
    for (storey, height), (number, ends) in product(enumerate(heights), enumerate(sides)):
        building.wall(
            f"Wall{storey} {number}", *ends, storey * height, (storey + 1) * height - 0.6, thickness, material, **more
        )
    return building


def slender(**walls):
    heights = (4.0,) * 5
    return with_walls(frame((0, 6, 12), (0, 6, 12), heights, (0.42, 0.42), (0.25, 0.6)), heights, **walls)


def ungraded(side, storeys=6):
    return frame((0, 7, 14), (0, 7, 14), (3.6,) * storeys, (side, side), material="Concrete")


def stripped(building):
    for part in building.parts:
        part.material = part.bearing = None
    return building


def answered(option):
    return tomllib.loads(option.override)["override"]


def failures(results):
    return [finding for finding in results.findings if finding.status == "fail"]


def question(results, name):
    return next(each for each in results.questions if each.id == name)


def test_each_option_gives_what_it_promises_and_ends_the_question(check):
    results = check(slender(), site=AT_8, **LOADED)
    asked = results.questions[0]
    assert (asked.text, len(asked.global_ids)) == (
        "Are these 20 walls, 200 mm thick, cast concrete or block infill?",
        20,
    )
    assert [(option.taken, bool(option.fails)) for option in asked.options] == [(True, True), (False, False)]
    assert all(finding.depends_on == (asked.id,) for finding in findings(results, "frame.drift", "fail"))
    assert (results.exit_code, results.summary.sure_failures) == (1, 0)
    for option in asked.options:
        after = check(slender(), site=AT_8, override=answered(option), **LOADED)
        assert (len(failures(after)), asked.id in {each.id for each in after.questions}) == (option.fails, False)


@pytest.mark.parametrize("walls", [{"material": "Concrete block"}, {"material": C30}, {"bearing": False}])
def test_what_the_model_states_is_not_asked(check, walls):
    assert check(slender(**walls), site=AT_8, **LOADED).questions == ()


def test_a_failure_that_no_answer_mends_is_sure_and_comes_first(check):
    building = slender()
    building.remove("BX3 6 6")
    building.beam("Narrow", (6.21, 6), (11.79, 6), 12.0, (0.15, 0.6), C30)
    results = check(building, site=AT_8, **LOADED)
    assert (results.findings[0].rule, results.findings[0].depends_on) == ("frame.beam-size", ())
    assert (results.summary.verdict, results.summary.sure_failures) == ("Fails", 1)


def test_walls_of_two_thicknesses_may_be_concrete_and_infill(check):
    building = slender()
    for storey in range(5):
        thickness = 0.3 if storey < 2 else 0.25
        building.wall(f"Core{storey}", (6, 6.25), (6, 11.75), 4.0 * storey, 4.0 * storey + 3.4, thickness)
    (asked,) = check(building).questions
    assert asked.options[-1].label == "concrete if 300 mm or more at the foot"
    after = check(building, override=answered(asked.options[-1]))
    assert roles(after, "Core0", "Core4", "Wall0 0") == ["bearing-wall", "bearing-wall", "infill"]


def test_an_override_spares_an_element_with_the_same_global_id(check):
    building = slender()
    partition = building.wall("Board", (6, 0.25), (6, 5.75), 0, 3.4, 0.1, "Gypsum board")
    wall = building.named("Wall0 0")
    wall.name, wall.global_id, partition.global_id = "墙 200*3400", "0" * 22, "0" * 22
    after = check(building, override=answered(check(building).questions[0].options[1]))
    assert roles(after, "墙 200*3400", "Board") == ["bearing-wall", "partition"]


def test_a_pass_that_another_likely_answer_breaks_is_withheld(check):
    """Taken as concrete, the core holds the drift."""
    heights = (4.0,) * 5
    building = frame((0, 6, 12), (0, 6, 12), heights, (0.42, 0.42), (0.25, 0.6))
    sides = [((0.21, y), (5.79, y)) for y in (0, 12)] + [((x, 0.21), (x, 5.79)) for x in (0, 12)]
    building.remove(
        *(
            f"B{way}{n} {at}"
            for n in range(1, 6)
            for way, at in (("X", "0 0"), ("X", "0 12"), ("Y", "0 0"), ("Y", "12 0"))
        )
    )
    for storey, (number, ends) in product(range(5), enumerate(sides)):
        building.wall(f"Wall{storey} {number}", *ends, 4.0 * storey, 4.0 * storey + 4, 0.25)
    results = check(building, site=AT_8, **LOADED)
    assert (element(results, "Wall0 0").role, failures(results), results.exit_code) == ("bearing-wall", [], 3)
    assert "cast concrete or block infill? If block infill" in results.summary.verdict
    assert any("fails under another likely answer" in each.message for each in results.elements)
    unchecked = check(building, site=AT_8, loads=None, analysis={"alternatives": 0})
    assert (unchecked.exit_code, unchecked.questions[0].options[1].fails) == (0, None)


def test_a_finding_names_the_grade_at_which_it_turns(check):
    """The axial ratio goes with 1/fc: 14.3, 16.7, 19.1, 21.1 and 23.1 MPa from C30 to C50."""
    results = check(ungraded(0.5), **LOADED)
    worst = max(findings(results, "frame.axial-ratio", "fail", "warn"), key=lambda finding: finding.ratio)
    needed = next(grade for grade, fc in {35: 16.7, 40: 19.1, 45: 21.1, 50: 23.1}.items() if fc >= 14.3 * worst.ratio)
    assert (worst.message.endswith(f"It passes from C{needed}."), worst.depends_on) == (True, ("concrete-grade",))
    top = findings(results, "frame.axial-ratio", "pass", storey="6F")[0]
    assert (top.turn, top.depends_on) == ("Any usual grade, C25 to C50, would do.", ())


@pytest.fixture
def analysed(monkeypatch):
    """The names of the structures, each time that one is analysed."""
    names, analyse = [], stages.analyse
    monkeypatch.setattr(stages, "analyse", lambda own, model: names.append(own.structure.name) or analyse(own, model))
    return names


def test_another_steel_gives_what_stating_it_does_with_no_second_analysis(check, analysed):
    building = steel_frame((4.2, 3.6))
    for part in (part for part in building.parts if part.ifc_class != "IfcSlab"):
        part.material = "Steel"
    settings = {"site": {"intensity": 9, "pga": 0.4}, "loads": {"floor_dead": 25.0}}
    weaker, stronger = question(check(building, analysis={"alternatives": 3}, **settings), "steel-grade").options
    assert len(analysed) == 1
    stated = check(building, override=answered(stronger), **settings)
    assert stronger.fails == sum(finding.status == "fail" for finding in stated.findings) != weaker.fails


def test_a_grade_is_tried_only_on_the_structures_that_have_it(check, analysed):
    check(frame((40, 46), into=frame(material="Concrete"), tag="Annex "), analysis={"alternatives": 3})
    assert sorted(map(analysed.count, set(analysed))) == [1, len(analysed) - 1] != [1, 1]


def test_a_failure_that_no_grade_mends_is_sure(check):
    worst = max(findings(check(ungraded(0.35), **LOADED), "frame.axial-ratio", "fail"), key=lambda each: each.ratio)
    assert worst.demand * 14.3 / 23.1 > 1.05
    assert (worst.turn, worst.depends_on) == ("No usual grade, C25 to C50, would do.", ())


def test_a_pass_that_needs_the_assumed_grade_is_withheld(check):
    results = check(ungraded(0.5), site={"intensity": 6, "pga": 0.05}, **LOADED)
    greatest = max(finding.demand for finding in findings(results, "frame.axial-ratio"))
    assert greatest < 1.05 < greatest * 14.3 / 11.9
    assert (results.exit_code, "If C25" in results.summary.verdict) == (3, True)


def test_piers_that_need_a_better_mortar_than_the_least_are_no_pass(check):
    results = check(
        masonry(heights=(3.0,) * 5, material="Clay brick", tie_columns=True, ring_beams=True), site=AT_8, **LOADED
    )
    options = {option.label: option.fails for option in question(results, "masonry-grade").options}
    assert (results.exit_code != 0, options["M5"] > options["M10"]) == (True, True)


def test_ranking_and_outcomes_do_not_change_with_the_export(check):
    def digest(style):
        results = check(stripped(slender()), style, site=AT_8, **LOADED)
        return [
            (each.id, each.text, [option.fails is not None and option.fails > 0 for option in each.options])
            for each in results.questions
        ]

    assert digest(Style("IFC2X3", "ft", "brep", (4e5, 3e6, 20), 37, shuffle=3)) == digest(None)


QUICK = ("frame-office", "steel-braced", "masonry-school")


@pytest.mark.parametrize(
    "name", [own if own in QUICK else pytest.param(own, marks=pytest.mark.sweep) for own in SAMPLES]
)
def test_a_sample_without_materials_and_flags_loses_no_failure(check, name):
    sample = SAMPLES[name]
    stated = tomllib.loads((SAMPLE_FOLDER / f"{name}.toml").read_text("utf-8"))
    # Those that pass as they are get a site that breaks them.
    site = stated["site"] if sample.exit_code else {"intensity": 9, "pga": 0.4, "site_class": "IV", "group": 3}
    settings = {"site": site, "loads": None, "analysis": None} | {
        key: stated[key] for key in ("building", "crane", "masonry") if key in stated
    }
    full = check(sample.build(), sample.style, **settings)
    bare = check(stripped(sample.build()), sample.style, **settings)
    found = {finding.rule for finding in failures(bare)} | {
        rule for each in bare.questions for option in each.options for rule in option.rules
    }
    asked = {guid for each in bare.questions for guid in each.global_ids}
    lost = [f.rule for f in failures(full) if f.rule not in found and asked.isdisjoint(f.global_ids or asked)]
    assert (lost, bare.exit_code == 0 and bool(failures(full))) == ([], False)


def architects_model(posts=0.15, material=C30):
    building = Building("Architecture", [(f"{n + 1}F", 3.0 * n) for n in range(4)])
    for storey, (bottom, top) in enumerate(pairwise((0.0, 3.0, 6.0, 9.0)), 1):
        building.slab(f"S{storey}", rectangle(0, 0, 16, 10), top, 0.12, C30)
        for x, y in product((2, 14), (2, 8)):
            building.column(f"Post{storey} {x} {y}", (x, y), bottom, top - 0.12, (posts, posts), material)
        for x in (0.1, 8, 15.9):
            building.wall(f"Drywall{storey} {x}", (x, 0), (x, 10), bottom, top - 0.12, 0.1, "Gypsum board")
    return building


def test_a_model_without_its_structure_fails_nothing_on_forces_until_the_user_insists(check):
    results = check(architects_model(), **LOADED)
    assert "may be in another file" in findings(results, "self-check.plausibility", "not_checked")[0].message
    assert {finding.status for rule in ("frame.drift", "frame.axial-ratio") for finding in findings(results, rule)} == {
        "not_checked"
    }
    assert (results.summary.sure_failures, element(results, "Post1 2 2").steel_needed) == (0, {})
    insisted = check(architects_model(), override=answered(results.questions[0].options[1]), **LOADED)
    assert (len(failures(insisted)), insisted.questions) == (results.questions[0].options[1].fails, ())
    assert findings(insisted, "frame.drift", "fail")


@pytest.mark.parametrize("length", [16, 24])
def test_floors_round_a_core_alone_are_no_pass(check, length):
    building = Building("Core", [(f"{n + 1}F", 3.0 * n) for n in range(3)])
    corners = rectangle(length / 2 - 2, 5, length / 2 + 2, 9)
    for z in (0.0, 3.0):
        building.slab(f"S{z}", rectangle(0, 0, length, 14), z + 3, 0.2, C30)
        for number, ends in enumerate(pairwise([*corners, corners[0]])):
            building.wall(f"Core{z} {number}", *ends, z, z + 2.8, 0.2, C30)
    results = check(building)
    assert (results.exit_code, results.questions[0].id) == (3, "structure")


@pytest.mark.parametrize("has_beams", [True, False])
def test_stated_members_that_are_far_too_weak_still_fail(check, has_beams):
    building = frame((0, 7, 14), (0, 7, 14), (3.6,) * 8, (0.25, 0.25))
    building.wall("Drywall", (3, 0), (3, 7), 0, 3.0, 0.1, "Gypsum board")
    building.named("C8 0 0").material = None
    if not has_beams:
        building.remove("B")
    results = check(building, **LOADED)
    assert (results.exit_code, results.summary.verdict) == (1, "Fails")
    assert findings(results, "frame.drift", "fail") and findings(results, "self-check.plausibility", "warn")


def test_the_reading_that_stands_is_taken_but_is_no_pass(check):
    building = architects_model()
    for storey, (x, y) in product(range(3), product((0.3, 5.4, 10.6, 15.7), (0.3, 5, 9.7))):
        building.prism(
            "IfcBuildingElementProxy",
            f"Object{storey} {x} {y}",
            rectangle(x - 0.3, y - 0.3, x + 0.3, y + 0.3),
            3.0 * storey,
            3.0 * storey + 2.88,
        )
    results = check(building, **LOADED)
    assert (element(results, "Object0 5.4 5").role, results.exit_code != 0) == ("column", True)
    assert [option.label for option in question(results, "proxies").options if option.taken] == ["concrete members"]
    assert findings(results, "self-check.plausibility", "pass")


def test_only_strength_makes_a_member_pass_and_gives_its_utilisation(check):
    results = check(masonry(tie_columns=True, ring_beams=True))
    assert [element(results, name).status for name in ("Cross1 3.6", "GZ1 0 0", "S1")] == [
        "pass",
        "not_checked",
        "not_checked",
    ]
    assert (element(results, "GZ1 0 0").utilisation, "strength" in element(results, "S1").message) == (None, True)
    light = element(check(frame()), "C2 6 5")
    assert light.status == "pass" and light.utilisation < 0.4


def test_defaults_that_change_no_status_recede(check):
    def snow(building, **site):
        return next(note for note in check(building, site=site, **LOADED).assumptions if note.override == "loads.snow")

    assert snow(frame(heights=(3.6,)), intensity=6, pga=0.05).matters is False
    assert snow(ungraded(0.5)).matters is None


def test_init_writes_each_option_ready_to_uncomment(saved, tmp_path):
    path = saved(slender())
    text = ifcseis.write_project_file(ifcseis.inspect(path), tmp_path / "model.toml").read_text("utf-8")
    block = re.search(r"# -- cast concrete\n((?:# .*\n)+)", text)[1]
    overrides = tomllib.loads(text.replace(block, re.sub(r"(?m)^# ", "", block)))["override"]
    assert element(ifcseis.inspect(path, project(override=overrides)), "Wall0 0").role == "bearing-wall"
