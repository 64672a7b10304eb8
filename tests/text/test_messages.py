"""Messages, and their catalogues."""

import ast
import marshal
import pickle
import runpy
from dataclasses import asdict, replace
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.pofile import read_po
from buildings import frame
from helpers import project
from wording import STRAY, poor_chinese

import ifcseis
from ifcseis import InputError
from ifcseis.catalogue import rule_sets
from ifcseis.checks.measures import Checks
from ifcseis.plugins import Measure, Verdict
from ifcseis.text import clauses, english, listing, msg, numeral, plural, rendered, sentences, symbols, term
from ifcseis.text.catalogues import LOCALES

ROOT = Path(__file__).parents[2]


def fields_of(template):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name}


@pytest.fixture(scope="module")
def catalogue():
    with (LOCALES / "zh.po").open("rb") as file:
        entries = [entry for entry in read_po(file) if entry.id]
    return {e.id[1] if e.pluralizable else e.id: e.string[0] if e.pluralizable else e.string for e in entries}


def test_the_catalogue_lacks_nothing_and_holds_nothing_stale():
    assert runpy.run_path(ROOT / ".ci/messages.py")["main"](check=True) == 0


def test_a_translation_keeps_its_values_and_chinese_punctuation(catalogue):
    assert [text for text, chinese in catalogue.items() if fields_of(text) != fields_of(chinese)] == []
    assert [chinese for chinese in catalogue.values() if STRAY.search(chinese)] == []


def test_every_message_in_the_source_is_a_known_literal_with_all_its_values(catalogue):
    """A message that is never shown is never formatted, so no run would find a slip in it."""
    slips = []
    for path in (ROOT / "ifcseis").rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("msg", "symbols"):
                template, given = ast.literal_eval(call.args[0]), {keyword.arg for keyword in call.keywords}
                is_filled = not given or None in given or given == {name for name, _ in fields_of(template)}
                if not is_filled or (call.func.id == "msg" and template not in catalogue):
                    slips.append(f"{path.name}: {template}")
    assert slips == []


@pytest.mark.parametrize(
    ("text", "in_english", "in_chinese"),
    [
        (msg("seismic grade {grade}", grade=numeral(1)), "seismic grade 1", "抗震等级一级"),
        (plural("{count} storey", "{count} storeys", 1), "1 storey", "共1层"),
        (plural("{count} storey", "{count} storeys", 3), "3 storeys", "共3层"),
        (listing([term("column"), "column", "{0}"]), "column, column, {0}", "柱、column、{0}"),
        (clauses(["", msg("Checking")]), "Checking", "正在验算"),
        (sentences(msg("Use 2.1 or 3.0."), "Ours."), "Use 2.1 or 3.0. Ours.", "请使用2.1或3.0。Ours."),
        (msg("Nobody wrote {this}.", this=2), "Nobody wrote 2.", "Nobody wrote 2."),
    ],
)
def test_a_message_keeps_its_translation_as_a_string_and_through_copies(text, in_english, in_chinese):
    assert (english(text), isinstance(english(text), str)) == (in_english, True)
    for each in (text, english(text), pickle.loads(pickle.dumps(english(text))), pickle.loads(pickle.dumps(text, 0))):
        assert rendered(each, "zh") == in_chinese


def test_a_plug_in_may_treat_a_verdicts_texts_as_strings():
    verdict = Measure("The {height}", 5.0, lambda value: f"{value:g} m").at_most(4.5, "fail", "ours")
    assert rendered(pickle.loads(pickle.dumps(verdict.message)), "zh") == "The {height}为5 m，超过限值4.5 m（ours）。"
    verdict = replace(verdict, remedy=verdict.remedy.upper())
    verdict.message += " Ask us."
    assert verdict.message == "The {height} is 5 m, over the limit of 4.5 m (ours). Ask us."
    assert (verdict.remedy, Verdict("pass", "Fine.").formula) == ("BRING IT DOWN TO 4.5 M.", "")


def test_a_plug_ins_function_is_called_before_its_loop_moves_on():
    verdicts = [Measure("It", 3.0, lambda v: f"{v:g} {unit}").at_most(2.0, "fail") for unit in ("mm", "m")]  # noqa: B023
    assert [verdict.remedy for verdict in verdicts] == ["Bring it down to 2 mm.", "Bring it down to 2 m."]


def test_results_and_errors_hold_plain_strings(check):
    results = check(frame(column=(0.25, 0.25)))
    records = (
        *results.findings,
        *results.assumptions,
        *results.elements,
        results.summary,
        InputError(msg("Checking"), "b"),
    )
    texts = [value for record in records for value in vars(record).values() if isinstance(value, str)]
    assert {type(text) for text in texts} == {str}
    assert marshal.loads(marshal.dumps(asdict(results.structures[0]), 2))["name"] == "Structure 1"
    worst = replace(results, findings=results.findings[:1]).for_writers().findings
    assert [poor_chinese([finding.message]) for finding in worst] == [[]]


def test_a_pass_is_not_formatted_until_it_is_read():
    shown = []

    class Watched(float):
        def __format__(self, spec):
            shown.append(self)
            return "some"

    verdict = Measure("It", Watched(1.0)).at_most(2.0, "fail").followed_by("More.").changed(count=2)
    assert shown == []
    assert (verdict.message, shown) == ("It is some, within the limit of 2.00. More.", [1.0])


def test_a_pass_gets_a_verdict_of_its_own_only_as_the_closest_of_its_finding(saved, monkeypatch):
    made, real = [], Checks.verdict
    monkeypatch.setattr(Checks, "verdict", lambda *arguments: made.append(real(*arguments)) or made[-1])
    results = ifcseis.check(saved(frame(range(0, 37, 6), range(0, 21, 5))), project(), alternatives=0)
    rules = {rule.name for each in rule_sets() for rule in each.rules if rule.basis == "strength"}
    passing = [f for f in results.findings if f.status == "pass" and f.rule in {*rules, "material.concrete-ceiling"}]
    members = sum(len(finding.global_ids) for finding in passing)
    assert 0 < sum(verdict.status == "pass" for verdict in made) <= len(passing) < 0.1 * members


def test_figures_have_no_exponent_and_names_keep_theirs():
    message = symbols("{name}: {k:.3g}, {error:g}, {huge:g}", name="1e+05", k=117_432.0, error=2e-5, huge=1e300)
    assert str(message) == "1e+05: 117000, 0.00002, 1e+300"
