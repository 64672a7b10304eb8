"""Questions on the grades that were assumed."""

from collections.abc import Iterator, Sequence

from ifcseis.model.doubts import Answer, Doubt
from ifcseis.model.elements import Element, Material
from ifcseis.settings.vocabulary import STRUCTURAL
from ifcseis.text import plural
from ifcseis.understand.questions.answers import statement

USUAL_GRADES = {"concrete": (20, 25, 30, 35, 40, 45, 50), "steel": (235, 355), "masonry": (2.5, 5, 7.5, 10)}
_LIKELIEST_CONCRETE = 40  # a stronger one would have been named
_SHARE = 0.2


def grade_name(family: str, grade: float) -> str:
    return f"{ {'concrete': 'C', 'steel': 'Q', 'masonry': 'M'}[family] }{grade:g}"


def grade_doubts(elements: Sequence[Element], least_concrete: float) -> Iterator[Doubt]:
    open_grades = [each for each in elements if _assumed(each.material) and each.role in STRUCTURAL]
    for family, usual in USUAL_GRADES.items():
        own = [element for element in open_grades if element.material.family == family]
        if not own:
            continue
        assumed = min(_assumed(element.material) for element in own)
        least = least_concrete if family == "concrete" else assumed
        answers = [_answer(family, own, grade, grade == assumed) for grade in usual if grade >= least]
        text = {
            "concrete": plural(
                "What grade is the concrete of this member?",
                "What grade is the concrete of these {count} members?",
                len(own),
            ),
            "steel": plural(
                "What grade is the steel of this member?", "What grade is the steel of these {count} members?", len(own)
            ),
            "masonry": plural(
                "What grade is the mortar of this member?",
                "What grade is the mortar of these {count} members?",
                len(own),
            ),
        }[family]
        yield Doubt(f"{family}-grade", text, own, answers, _SHARE, family)


def _assumed(material: Material) -> float:
    """The grade that decides its strength, if that was assumed."""
    if material.family == "masonry":
        return material.mortar if material.mortar_assumed else 0.0
    return material.grade if material.grade_assumed else 0.0


def _answer(family: str, elements: Sequence[Element], grade: float, is_taken: bool) -> Answer:
    if family == "masonry":
        grades = (f"MU{each.material.grade:g} M{max(grade, each.material.mortar):g}" for each in elements)
        statements = {element: statement(grade=text) for element, text in zip(elements, grades, strict=True)}
    else:
        statements = dict.fromkeys(elements, statement(grade=grade_name(family, grade)))
    is_likely = family != "concrete" or grade <= _LIKELIEST_CONCRETE
    return Answer(grade_name(family, grade), statements, is_taken, is_likely, grade)
