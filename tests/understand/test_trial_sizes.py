"""A trial size gives the results of the same building drawn at that size, and every output says that it is one."""

import csv
import io
import zipfile

import pytest
import shapely
from buildings import BRICK, C30, frame
from export import Style
from helpers import assert_same, assumed, element, findings, office, project
from lxml import etree
from parts import centred, rectangle
from pydantic import ValidationError

import ifcseis
from ifcseis.outputs.digest import differs_from_model
from ifcseis.outputs.json_file import load_results
from ifcseis.settings.as_typed import concrete_size

SMALL, LARGE = ((0.4, 0.4), (0.25, 0.5), 0.2), ((0.7, 0.8), (0.35, 0.75), 0.3)


def walled(column, beam, thickness):
    """Beams, walls and infill stop at the columns' faces, and under the beams. One wall has a door, and one plaster."""
    building = frame((0, 6), (0, 5), (3.6,), column, beam, slab=0)
    (dx, dy), soffit = (side / 2 for side in column), 3.6 - beam[1]
    building.slab("S", rectangle(-0.5, -0.5, 6.5, 5.5), 3.6, 0.12, C30)
    building.wall("Infill", (dx, 0), (6 - dx, 0), 0, soffit, 0.2, BRICK, bearing=False)
    building.wall("W door", (dx, 5), (6 - dx, 5), 0, 3.6, thickness, C30, openings=[(2 - dx, 3.2 - dx, 0, 2.1)])
    layers = [("Plaster", 0.02), (C30, thickness), ("Plaster", 0.02)]
    building.wall("W lined", (0, dy), (0, 5 - dy), 0, soffit, thickness + 0.04, layers)
    return building


def sections(**by_name):
    return [{"name": f"{name}*", "section": section} for name, section in by_name.items()]


def assert_as_drawn(tried, drawn):
    assert_same(tried, drawn)
    for key in ("weight_kN", "utilisation"):
        ours, theirs = ({e.name: getattr(e, key) or 0 for e in each.elements} for each in (tried, drawn))
        assert ours == pytest.approx(theirs, rel=2e-3, abs=2e-3)


@pytest.mark.parametrize(
    ("before", "typed", "after"),
    [(SMALL, ("700×800", "350*750", 300), LARGE), (LARGE, ("400 X 400 mm", "２５０x５００", "200厚"), SMALL)],
)
def test_larger_or_smaller_members_give_the_results_of_the_building_drawn_so(check, before, typed, after):
    style, analysis = Style(angle=20), {"rigid_zones": True}
    tried = check(walled(*before), style, analysis=analysis, override=sections(**dict(zip("CBW", typed, strict=True))))
    assert_as_drawn(tried, check(walled(*after), style, analysis=analysis))
    assert sorted((trial.form, len(trial.global_ids)) for trial in tried.trial_sizes) == [
        ("beam", 4),
        ("column", 4),
        ("wall", 2),
    ]


def test_a_beam_drawn_under_its_slab_counts_its_depth_from_the_top_and_a_column_may_become_round(check):
    def drawn(outline, depth):
        building = frame((0, 6), (0, 5), (3.6,), short_by=None)
        for part in building.parts:
            if part.ifc_class == "IfcColumn":
                part.solid.outline = outline
            elif part.ifc_class == "IfcBeam":
                part.solid.outline = rectangle(-0.15, 0.3 - depth, 0.15, 0.3 - 0.12)
        return building

    circle = shapely.orient_polygons(shapely.Point(0, 0).buffer(0.3, quad_segs=12)).exterior.coords[:-1]
    tried = check(drawn(centred(0.5, 0.5), 0.6), override=sections(C="Φ600", B="300x800"))
    assert_as_drawn(tried, check(drawn(circle, 0.8)))
    assert {(trial.drawn, trial.section) for trial in tried.trial_sizes} == {
        ("500x500", "D600"),
        ("300x600", "300x800"),
    }


def test_a_narrower_edge_beam_leaves_the_free_edge_of_the_slab_that_runs_into_it(check):
    results = check(frame(column=(0.4, 0.4), beam=(0.5, 0.6)), override=[{"name": "BX2 0 0", "section": "300x600"}])
    (slab,) = (member for member in results.model.structures[0].members if member.element.label == "S2")
    assert slab.outline.area == pytest.approx(12.4 * 10.4)


def test_a_copy_follows_and_each_member_takes_the_last_size_that_fits_it(check):
    building = frame((0, 6), (0, 5), (3.6,))
    building.column("Copy", (0, 0), 0, 3.6, (0.5, 0.5), None)
    overrides = [*sections(B="300x600", C1="550x550"), {"storey": "1F", "section": "D700"}]
    results = check(building, override=[*overrides, {"name": "Copy", "section": "650x650"}])
    assert {trial.section: len(trial.global_ids) for trial in results.trial_sizes} == {"D700": 3, "650x650": 1}
    assert (element(results, "Copy").role, element(results, "C1 0 0").trial_section) == ("duplicate", "650x650")
    assert not assumed(results, "Members that the stated section does not fit")


def test_steel_keeps_its_designation_where_concrete_takes_a_size(check):
    steel = {"name": "B*", "material": "steel Q355", "section": "H600x300x12x20"}
    results = check(frame((0, 6), (0, 5), (3.6,)), override=[steel, {"storey": "1F", "section": "600x600"}])
    assert [(trial.form, len(trial.global_ids)) for trial in results.trial_sizes] == [("column", 4)]
    area = 2 * 0.3 * 0.02 + 0.56 * 0.012
    beams = [member for member in results.model.structures[0].members if member.form == "beam"]
    assert [beam.section.area for beam in beams] == pytest.approx([area] * 4)


@pytest.mark.parametrize("text", ["H500x200x10x16", "φ219x8", "D219x8", "600x600x20", "large", ""])
def test_designations_and_other_words_are_no_concrete_size(text):
    assert concrete_size(text) is None


@pytest.mark.parametrize("section", ["0.6x0.6", "60x60", "D9000", 0.25, "9" * 400])
def test_a_size_that_is_not_in_millimetres_is_refused(section):
    with pytest.raises(ValidationError, match="sizes are in mm"):
        project(override=sections(C=section))


@pytest.mark.parametrize(
    ("override", "remedy"),
    [
        (sections(C="600"), "Give a column its sides"),
        (sections(C="600x60O"), "Give a column its sides"),
        (sections(B="D600"), "Give a beam its width"),
        (sections(S="200"), "concrete columns, beams and walls"),
        ([{"name": "C*", "material": "steel Q355", "section": "600x600"}], "HN500x200"),
    ],
)
def test_a_size_that_fits_nothing_is_refused_with_the_remedy(check, override, remedy):
    with pytest.raises(ifcseis.InputError, match=f"Override 1 .* fits none .*{remedy}"):
        check(frame((0, 6), (0, 5), (3.6,)), override=override)


def test_a_steel_designation_on_concrete_is_noted_and_changes_nothing(check):
    results = check(frame((0, 6), (0, 5), (3.6,)), override=sections(C="HN500x200"))
    (note,) = (note for note in results.assumptions if "HN500x200" in note.what)
    assert (note.value, note.importance, len(note.global_ids), results.trial_sizes) == ("not used", "high", 4, ())


def size_topic(folder):
    with zipfile.ZipFile(folder / "issues.bcf") as archive:
        markups = [etree.fromstring(archive.read(name)) for name in archive.namelist() if name.endswith("markup.bcf")]
    (markup,) = (each for each in markups if each.xpath("Topic/Labels[.='frame.column-size']"))
    return markup.find("Topic").get("TopicStatus"), markup.findall("Comment")[-1].findtext("Comment")


def test_every_output_is_marked_and_only_the_model_closes_a_topic(check, tmp_path):
    slender, folder = office([(1, 6)]), tmp_path / "out"
    first = check(slender)
    assert (first.trial_sizes, differs_from_model(first)) == ((), "")
    ifcseis.write(first, folder)

    tried = check(slender, override=[{"name": "C1 6 0", "section": "500x500"}])
    mark = str(differs_from_model(tried))
    assert mark == "This run differs from the model: 1 member has a trial size (column 250×250 → 500×500)."
    assert not findings(tried, "frame.column-size", "fail")
    paths = [*ifcseis.write(tried, folder, schedule=True), *ifcseis.write_export(tried, tmp_path / "export")]
    for path in (path for path in paths if path.suffix in (".html", ".ifc", ".graphml", ".py")):
        assert "This run differs from the model" in path.read_text("utf-8"), path.name
    assert load_results(folder).trial_sizes == tried.trial_sizes
    rows = list(csv.DictReader(io.StringIO((folder / "members.csv").read_text("utf-8-sig"))))
    assert {row["Differs from the model"] for row in rows} == {mark}
    assert [row["Name"] for row in rows if row["Trial size"]] == ["C1 6 0"]
    status, comment = size_topic(folder)
    assert status == "Open" and comment.endswith(mark)

    ifcseis.write(check(office()), folder)
    assert size_topic(folder)[0] == "Closed"
    closed = size_topic(folder)
    ifcseis.write(check(office(), override=[{"name": "C1 6 0", "section": "250x250"}]), folder)
    assert size_topic(folder) == closed
