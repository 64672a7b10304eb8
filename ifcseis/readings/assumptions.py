"""Whether each assumption could change a status. Those that cannot recede."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from operator import attrgetter
from typing import Any

import numpy as np

from ifcseis.checks.rule import Rule
from ifcseis.checks.runner import Judgement
from ifcseis.model.results import Assumption, Question

# By the key that overrides it: the factors by which another usual value would change the forces.
_REACH = {
    "site.pga": (1.0, 1.5),
    "building.slab_thickness": (0.75, 1.35),
    "analysis.period_reduction": (0.7, 1.3),
    "analysis.beam_stiffness_factor": (0.7, 1.5),
    **dict.fromkeys(("loads.floor_dead", "loads.roof_dead", "loads.floor_live"), (0.75, 1.3)),
    **dict.fromkeys(("loads.roof_live", "loads.snow", "loads.wall_finish", "analysis.damping"), (0.85, 1.2)),
}
_PROPORTIONS = ("irregularity.", "self-check.", "dual.", "frame.period-ratio")
_GUESSES = ("override.role", "override.material", "materials.walls")
_GRADES = {
    "materials.concrete": "concrete-grade",
    "materials.steel": "steel-grade",
    "materials.masonry": "masonry-grade",
}


def weighed(
    notes: Sequence[Assumption], questions: Sequence[Question], judgements: Sequence[Judgement]
) -> list[Assumption]:
    """Each with its question, if one asks it, and with whether it matters. Those that do not come last."""
    by_rule = groupby(judgements, attrgetter("rule"))
    ratios = np.array(
        [j.verdict.ratio for rule, own in by_rule if _grows_with_forces(rule) for j in own if j.verdict.ratio]
    )
    # The zone also picks rows of tables, for heights, details and what must be checked at all.
    by_zone = any(j.rule.clause in ("6.1.1", "7.1.2", "8.1.1") and (j.verdict.ratio or 0) > 0.7 for j in judgements)
    found = []
    for note in notes:
        if question := _question_of(note, questions):
            note = replace(note, question=question.id, matters=question.matters)
        elif len(ratios) and note.override in _REACH:
            least, most = _REACH[note.override]
            is_near = ((least * ratios <= 1) & (most * ratios >= 1)).any()
            note = replace(note, matters=None if is_near or (by_zone and note.override == "site.pga") else False)
        found.append(note)
    return sorted(found, key=lambda note: note.matters is False)


def _grows_with_forces(rule: Rule[Any]) -> bool:
    """Most rules on a storey's response compare it with itself, or with the next storey's."""
    return rule.basis != "layout" and not rule.name.startswith(_PROPORTIONS)


def _question_of(note: Assumption, questions: Sequence[Question]) -> Question | None:
    if note.override in _GRADES:
        return next((question for question in questions if question.id == _GRADES[note.override]), None)
    if note.override not in _GUESSES or not (own := set(note.global_ids)):
        return None
    asking = (question for question in questions if question.id not in _GRADES.values())
    return next((question for question in asking if own.issubset(question.global_ids)), None)
