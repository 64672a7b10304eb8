"""The four outputs, read back by other libraries."""

import io
import json
import zipfile
from datetime import datetime
from pathlib import Path

import ifcopenshell
import ifcopenshell.validate
import jsonschema
import numpy as np
import pytest
from buildings import C30, frame
from export import Style, export
from helpers import element, office, project
from ifcopenshell.util.element import get_psets
from lxml import etree, html
from PIL import Image
from pytest import approx

import ifcseis
from ifcseis.outputs.ifc.numbering import first_free_id

ORIGIN = (500_000.0, 3_400_000.0, 40.0)
NAME = "<b>细柱</b> & 'co'"


def faulty(side=0.25):
    building = frame()
    building.remove("C2 0 0")
    building.column(NAME, (0, 0), 3.6, 7.2, (side, side), C30)
    building.levels[1] = ("<二层>", 3.6)
    return building


@pytest.fixture(scope="module", params=["IFC2X3", "IFC4", "IFC4X3"])
def run(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    path = export(faulty(), folder / "model.ifc", Style(request.param, origin=ORIGIN, angle=30))
    original = path.read_bytes()
    results = ifcseis.check(path, project())
    ifcseis.write(results, folder)
    assert path.read_bytes() == original
    return results, folder


def test_results_follow_the_published_schema(run):
    schema = json.loads((Path(__file__).parents[2] / "docs/results.schema.json").read_text("utf-8"))
    data = json.loads((run[1] / "results.json").read_text("utf-8"), parse_constant=pytest.fail)
    jsonschema.validate(data, schema)
    (failure,) = (finding for finding in data["findings"] if finding["status"] == "fail")
    assert (failure["clause"], failure["storey"], failure["demand"], failure["limit"]) == ("6.3.5", "<二层>", 0.25, 0.3)


def test_the_checked_copy_keeps_every_entity_and_is_valid(run):
    original, checked = (ifcopenshell.open(run[1] / name) for name in ("model.ifc", "model.checked.ifc"))
    assert [str(checked.by_id(entity.id())) for entity in original] == [str(entity) for entity in original]
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(checked, logger)
    assert logger.statements == []


def test_property_sets_carry_the_results(run):
    results, folder = run
    checked = ifcopenshell.open(folder / "model.checked.ifc")
    column = get_psets(checked.by_guid(element(results, NAME).global_id))["IfcSeis_Check"]
    assert (column["Status"], column["Clause"], column["Role"], column["Utilisation"]) == (
        "fail",
        "6.3.5",
        "column",
        approx(element(results, NAME).utilisation),
    )
    storey = get_psets(next(s for s in checked.by_type("IfcBuildingStorey") if s.Name == "<二层>"))["IfcSeis_Storey"]
    assert (storey["Status"], storey["Weight_kN"]) == ("fail", approx(results.structures[0].storeys[1].weight_kN))
    assert get_psets(checked.by_type("IfcBuilding")[0])["IfcSeis_Building"]["System"] == "rc-frame"


def test_checking_a_checked_copy_replaces_our_sets(run, tmp_path):
    first = run[1] / "model.checked.ifc"
    again = ifcseis.write(ifcseis.check(first, project(code="GB50011-2010")), tmp_path)[-1]
    before, after = ifcopenshell.open(first), ifcopenshell.open(again)
    assert len(after.by_type("IfcPropertySet")) == len(before.by_type("IfcPropertySet"))
    assert get_psets(after.by_guid(element(run[0], NAME).global_id))["IfcSeis_Check"]["Status"] == "warn"


@pytest.mark.parametrize("padding", [0, 2**20 - 3])
@pytest.mark.parametrize(
    ("text", "free"),
    [(b"#120=A(#7);#9=A(#99);", 121), (b"#8=A(#450);", 451), (b"#12=A('#990000','#1234567890,');", 13), (b"#;", 1)],
)
def test_our_instances_are_numbered_past_every_name_and_no_colour(padding, text, free):
    assert first_free_id(b" " * padding + text) == free


def topic(path, label="frame.column-size"):
    with zipfile.ZipFile(path) as archive:
        for folder in (name for name in archive.namelist() if name.endswith("/")):
            markup, view = (etree.fromstring(archive.read(folder + name)) for name in ("markup.bcf", "viewpoint.bcfv"))
            if markup.findtext("Topic/Labels") == label:
                return folder, markup, view, Image.open(io.BytesIO(archive.read(folder + "snapshot.png")))
    pytest.fail(f"no topic for {label}")


def test_a_topic_has_what_viewers_need(run):
    folder, markup, view, _ = topic(run[1] / "issues.bcf")
    assert folder == markup.find("Topic").get("Guid").lower() + "/"
    assert not {"<", ">"} & set(markup.findtext("Topic/Title"))
    assert datetime.fromisoformat(markup.findtext("Topic/CreationDate")).tzinfo
    assert markup.find("Comment/Viewpoint").get("Guid") == view.get("Guid")
    assert markup.findtext("Header/File/Filename") == "model.ifc"
    assert view.xpath("//Selection/Component/@IfcGuid") == [element(run[0], NAME).global_id]
    assert view.xpath("//Color/@Color") == ["FFD62728"]


def test_the_snapshot_shows_the_member_where_the_camera_sees_it(run):
    _, _, view, image = topic(run[1] / "issues.bcf")
    eye, ahead, up = (
        np.array([float(axis.text) for axis in view.find(f".//Camera{name}")])
        for name in ("ViewPoint", "Direction", "UpVector")
    )
    to_column = np.add(ORIGIN, (0, 0, 5.0)) - eye
    focal = image.height / 2 / np.tan(np.radians(float(view.findtext(".//FieldOfView")) / 2)) / (to_column @ ahead)
    pixel = (image.width / 2 + focal * to_column @ np.cross(ahead, up), image.height / 2 - focal * to_column @ up)
    red, green, _ = image.convert("RGB").getpixel(tuple(map(int, pixel)))
    assert red > 2 * green


def test_a_topic_keeps_its_guid_when_its_value_changes(check, tmp_path):
    files = [ifcseis.write(check(faulty(side)), tmp_path / str(side))[2] for side in (0.25, 0.28)]
    (first, old, *_), (second, new, *_) = map(topic, files)
    assert first == second
    assert old.find("Comment").get("Guid") != new.find("Comment").get("Guid")


def test_the_report_stands_alone_and_escapes_names(run):
    page = html.fromstring((run[1] / "report.html").read_text("utf-8"))
    assert NAME in page.text_content()
    assert "does not replace the responsible engineer" in page.text_content()
    assert {source[:15] for source in page.xpath("//@src | //@href[not(starts-with(., '#'))]")} == {"data:image/png;"}


def test_a_locked_file_leaves_the_earlier_outputs_whole(run, tmp_path, monkeypatch):
    for name in ("report.html", "results.json", "issues.bcf"):
        (tmp_path / name).write_text("earlier", "ascii")
    replace = Path.replace

    def locked(self, target):
        if self.name == "issues.bcf":
            raise PermissionError(13, "It is in use")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(ifcseis.InputError, match="Close any of its files"):
        ifcseis.write(run[0], tmp_path)
    assert [path.read_text("ascii") for path in tmp_path.iterdir()] == ["earlier"] * 3


def test_an_input_is_never_overwritten(tmp_path):
    paths = [export(frame(), tmp_path / name) for name in ("a.ifc", "a.checked.ifc")]
    with pytest.raises(ifcseis.InputError, match="would replace an input"):
        ifcseis.write(ifcseis.check(paths, project()), tmp_path)


def test_a_malformed_global_id_is_reported_and_kept_out_of_the_ifc_guid_of_bcf(check, tmp_path):
    building, uuid = office([(1, 0)]), "80c0cad8-f00a-4ae2-a40a-5394c97115e6"
    building.named("C1 0 0").global_id = uuid
    results = check(building)
    assert [f.status for f in results.findings if f.rule == "model.global-ids"] == ["warn"]
    with zipfile.ZipFile(ifcseis.write(results, tmp_path / "out")[2]) as archive:
        views = "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".bcfv"))
    assert (f"<AuthoringToolId>{uuid}<" in views, f'IfcGuid="{uuid}' in views) == (True, False)
