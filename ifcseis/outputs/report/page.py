"""report.html. Its summary and tables are plain HTML; the scripts in `scripts` draw the rest from embedded JSON."""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from jinja2 import Template

from ifcseis.model.results import Results, StructureResult
from ifcseis.outputs.bcf.issues import Changes
from ifcseis.outputs.bcf.topics import Topic, one_for_each_picture
from ifcseis.outputs.pages import compile_templates, page
from ifcseis.outputs.report.data import report_data
from ifcseis.outputs.report.problems import lists_of
from ifcseis.outputs.report.tables import StructureTables
from ifcseis.settings.language import language_of, speaker
from ifcseis.text import Say, labelled, msg, sentence_gap

SCRIPTS = ("plotly", "elements", "page", "charts", "scene", "plans", "annotated", "findings")
_MOST_PICTURES = 6
_WORDS = {  # that the scripts write
    "limit": msg("limit"),
    "periods": msg("reduced periods"),
    "spectrum": msg("Design spectrum"),
    "shear": msg("Storey shear, kN"),
    "drift": msg("Drift"),
    "stiffness": msg("Stiffness, kN/m"),
    "stiffnessRatio": msg("Stiffness ratio"),
    "displacementRatio": msg("Displacement ratio"),
    "bars": msg("beams, columns and braces"),
    "piers": msg("piers"),
    "mass": msg("centre of mass"),
    "mode": msg("Mode"),
    "model": msg("Analysis model"),
    "waived": labelled(msg("Waived"), "{}"),
}


def compile_report() -> None:
    compile_templates("report.html", "base.html", "tables.html", "structure.html", "style.css")


def report_html(results: Results, topics: Sequence[Topic], changes: Changes, lang: str) -> bytes:
    pictures: dict[str, Topic] = {}
    for topic in sorted(topics, key=_prominence):
        if topic.statuses and not (topic.findings and topic.worst.waiver):
            pictures.setdefault(topic.subject if topic.question else topic.label, topic)
    shown = one_for_each_picture(pictures.values())[:_MOST_PICTURES]
    scripts = [script_path(name).read_bytes() for name in SCRIPTS]
    return report_page("report.html", results, lang, changes=changes, pictures=shown, scripts=scripts)


def report_page(template: str | Template, results: Results, lang: str, **context: object) -> bytes:
    """The report's template, or one that extends it."""
    say, names = speaker(lang), {element.global_id: element.name for element in results.elements}
    return page(
        template,
        lang,
        results=results,
        names=names,
        lists=lists_of(results, names, say),
        data=report_data(results, say),
        words={**{key: say(text) for key, text in _WORDS.items()}, "gap": sentence_gap(language_of(lang))},
        structure_tables=StructureTables,
        sheets_data=_sheets_data,
        **context,
    )


def _sheets_data(results: Results, structure: StructureResult, say: Say) -> dict[str, Any]:
    if not results.marks:
        return {}
    from ifcseis.outputs.annotated.report_data import sheets_data

    return sheets_data(results, structure, say)


def _prominence(topic: Topic) -> tuple[int, float]:
    if topic.question:
        return 4 if topic.question.id.endswith("-grade") else 1, 0.0
    return 0 if topic.worst.is_sure_failure else 2 if topic.worst.status == "fail" else 3, -(topic.worst.ratio or 0.0)


def script_path(name: str) -> Path:
    if name != "plotly":
        return Path(__file__).with_name("scripts") / f"{name}.js"
    package = find_spec("plotly")  # without importing it, which is slow
    assert package and package.origin
    return Path(package.origin).with_name("package_data") / "plotly.min.js"
