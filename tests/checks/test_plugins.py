"""Rules from other packages, and the folder that is watched."""

import re
import sys
from itertools import product
from pathlib import Path

import pytest
from buildings import C30, frame
from helpers import element, findings, project

import ifcseis

ROOT = Path(__file__).parents[2]


@pytest.fixture
def install(tmp_path, monkeypatch):
    def with_source(source):
        (tmp_path / "office_rules.py").write_text(source, "utf-8")
        (info := tmp_path / "office_rules-1.dist-info").mkdir()
        (info / "METADATA").write_text("Name: office-rules\nVersion: 1", "utf-8")
        (info / "entry_points.txt").write_text("[ifcseis.rules]\noffice = office_rules:RULES", "utf-8")
        monkeypatch.syspath_prepend(tmp_path)

    yield with_source
    sys.modules.pop("office_rules", None)


def test_the_manuals_example_adds_a_rule_that_is_listed_and_fails_a_run(install, saved):
    install(
        re.search(r"```python\n(.*?RuleSet.*?)```", (ROOT / "docs/integrations.md").read_text("utf-8"), re.DOTALL)[1]
    )
    assert (ifcseis.rules()[-1].name, ifcseis.rules()[-1].standard) == ("office.storey-height", "Office rules")
    results = ifcseis.check(saved(frame(heights=(4.8, 3.6))), project())
    assert (results.exit_code, [f.storey for f in findings(results, "office.storey-height", "fail")]) == (1, ["1F"])


KEEPS_DESIGNS = """
from ifcseis.plugins import FrameCase, RuleSet

RULES, DESIGNS = RuleSet("Office rules", FrameCase), []

@RULES.rule("office.designs", "1", "Designs")
def designs(case):
    DESIGNS.append(case.design)
    return ()
"""


def test_a_plugin_reads_of_each_member_what_the_results_say_of_it(install, saved):
    install(KEEPS_DESIGNS)
    building = frame(xs=(0, 6, 12, 18), heights=(3.6,) * 3)
    for storey, x in product(range(3), (0, 18)):
        building.wall(f"W{storey} {x}", (x, 0.25), (x, 4.75), 3.6 * storey, 3.6 * storey + 3.6, 0.2, C30)
    results = ifcseis.check(saved(building), project(site={"intensity": 8, "pga": 0.2}))
    (design,) = sys.modules["office_rules"].DESIGNS

    def needs(member, *names):
        listed = element(results, member.members[0].element.product.name).steel_needed
        return pytest.approx([listed[name] / 1e6 for name in names], abs=1e-8)

    beam, column, wall, joint = design.beams[0], design.columns[5], design.walls[0], design.joint_designs[0]
    assert beam.needed == needs(beam, "top_mm2", "bottom_mm2")
    assert [beam.shear_past(0.0), beam.shear_past(99.0)] == [beam.shear, beam.shear - beam.gravity_shear]
    assert [column.needed[2], max(column.needed[:2])] == needs(column, "total_mm2", "face_mm2")
    assert column.face_needed(0, column.steel) <= column.needed[0]
    assert column.hoops_needed(0, column.hoop_steel) >= 0
    assert column.axial[0] < 1.3 * column.gravity < column.axial[1]
    assert column.axial[1] / (14300 * 0.25) == pytest.approx(column.axial_ratio)
    assert [max(wall.edge_needed(wall.steel), wall.boundary.steel)] == needs(wall, "edge_mm2")
    assert [max(wall.horizontal_needed(wall.steel), 0.0025 * 0.2)] == needs(wall, "horizontal_mm2_per_m")
    assert findings(results, "wall.shear", storey="1F")[0].demand in [own.shear for own in design.walls]
    worst = max(finding.ratio for finding in findings(results, "frame.joint-shear"))
    assert max(own.shear / own.limit for own in design.joint_designs) == pytest.approx(worst)
    assert (joint.joint, len(wall.actions), column.cage.bars) == (design.joints[0], 4, None)
    assert joint.hoops_needed(beam.hoop_steel) >= 0 < joint.shear < joint.limit
    assert {beam.steel.name for beam in joint.joint.beams} == {"HRB400"}
    formulas = beam.shear_formula, column.axial_formula, column.sways[1].shear_formula, joint.formula
    assert all(isinstance(text, str) for text in (*formulas, wall.axial_formula, wall.shear_formula))


READS_SUBSOIL = """
from ifcseis.plugins import Case, Measure, RuleSet

RULES = RuleSet("Office rules", Case)

@RULES.rule("office.depth", "1", "Depth of foundations")
def depth(case):
    yield Measure("The depth", case.subsoil.depth, "{:.1f} m").at_least(2.0, "fail")
"""


def test_a_rule_of_another_package_sees_the_subsoil(install, saved):
    install(READS_SUBSOIL)
    results = ifcseis.check(saved(frame()), project(soil={"foundation_depth": 1.5}))
    (finding,) = findings(results, "office.depth")
    assert (finding.status, finding.demand, finding.limit) == ("fail", 1.5, 2.0)


def test_a_broken_package_stops_the_run(install):
    install("RULES = 1")
    with pytest.raises(ifcseis.InputError, match="office cannot be loaded"):
        ifcseis.rules()


def test_watching_checks_each_finished_export_and_carries_the_topics_over(saved, tmp_path):
    (folder := tmp_path / "导出").mkdir()
    model, rounds = folder / "楼.ifc", ifcseis.watch(folder, project(), interval=0.01)
    text = saved(frame(column=(0.25, 0.25))).read_bytes()
    model.write_bytes(text[: len(text) // 2])
    assert "cut short" in str(next(rounds).error)
    model.write_bytes(text)
    assert next(rounds).results.exit_code == 1
    (folder / "楼.checked.ifc").write_bytes(text)
    model.write_bytes(saved(frame()).read_bytes())
    fixed = next(rounds)
    assert (
        fixed.model,
        fixed.results.exit_code,
        "Column size (6.3.5): 2 storeys from 1F to 2F" in fixed.changes["fixed"],
    ) == (
        model,
        0,
        True,
    )
    model.with_suffix(".toml").write_text('[site]\nintensity = 9\nsite_class = "II"\ngroup = 1', "utf-8")
    assert next(rounds).results.site.intensity == 9
