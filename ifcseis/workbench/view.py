"""The two pages: the start, and the report with controls. What changes between runs comes from /state."""

from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from ifcseis.codes.action import PGA
from ifcseis.codes.editions import EDITIONS
from ifcseis.model.elements import material_name
from ifcseis.model.results import Results
from ifcseis.outputs.digest import worded_for
from ifcseis.outputs.pages import page, templates_of
from ifcseis.outputs.report.page import SCRIPTS, report_page, script_path
from ifcseis.settings.vocabulary import Role
from ifcseis.text import Text, category_name, msg, numeral, sentences, site_class_name, term
from ifcseis.text.numbering import WORDS
from ifcseis.workbench.last_run import LastRun
from ifcseis.workbench.stages import STAGES

ASSETS = {
    **{f"{name}.js": script_path(name) for name in SCRIPTS},
    **{path.name: path for path in Path(__file__).with_name("static").iterdir()},
}
_MATERIALS = (
    *("concrete", "steel", "brick", "perforated brick", "autoclaved brick", "block", "hollow block", "aerated block"),
    *("stone", "timber", "rammed earth"),
)
_GRADES = (
    *(f"C{grade}" for grade in range(20, 65, 5)),
    *("Q235", "Q355", "Q390", "Q420"),
    *("MU10 M5", "MU10 M7.5", "MU10 M10", "MU15 M10", "MU20 M15"),
)


@dataclass(frozen=True)
class View:
    """`answers` holds the overrides of each option of each question, with a note for the project file."""

    html: bytes
    number: int
    answers: dict[tuple[str, int], tuple[str, Text]]
    rule_titles: dict[str, str]


def start_page(lang: str, token: str) -> bytes:
    return page(templates_of("ifcseis.workbench").get_template("start.html"), lang, **_for_controls(token, 0))


def view_of(name: str, results: Results, before: LastRun | None, lang: str, token: str, number: int) -> View:
    results = worded_for(results, lang)
    html = report_page(
        templates_of("ifcseis.workbench").get_template("view.html"),
        results,
        lang,
        changes={},
        pictures=[],
        takes_answers=True,
        building_name=name,
        report_scripts=SCRIPTS,
        rule_changes=before.rule_changes(results) if before else None,
        figure_changes=before.figure_changes(results) if before else None,
        roles=get_args(Role),
        materials={name: material_name(name) for name in _MATERIALS},
        grades=_GRADES,
        **_for_controls(token, number),
    )
    answers = {
        (question.id, index): (str(option.override), sentences(term(question.text), term(option.label)))
        for question in results.questions
        for index, option in enumerate(question.options)
    }
    return View(html, number, answers, {finding.rule: str(finding.title) for finding in results.findings})


def _for_controls(token: str, number: int) -> dict[str, object]:
    return {
        "token": token,
        "view_number": number,
        "stages": STAGES,
        "zones": [
            (f"{intensity} {pga}", msg("{intensity} ({pga:.2f}g)", intensity=intensity, pga=pga))
            for intensity, zones in PGA.values.items()
            for pga in zones
        ],
        "editions": list(EDITIONS),
        "site_classes": [(name, msg("Class {name}", name=site_class_name(name))) for name in WORDS["site class"]],
        "groups": [(group, msg("Group {number}", number=numeral(group))) for group in (1, 2, 3)],
        "categories": [(name, msg("Category {name}", name=category_name(name))) for name in WORDS["category"]],
    }
