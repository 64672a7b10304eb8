"""What the reading had to guess, as questions with their possible answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ifcseis.model.elements import Element
from ifcseis.settings.project import Correction
from ifcseis.text import Text


@dataclass(frozen=True, eq=False)
class Answer:
    """`statements` is what a user would say of each element to give it. `advice` stands in where no override can."""

    label: Text
    statements: Mapping[Element, Correction]
    is_taken: bool = False
    is_likely: bool = True
    grade: float = 0.0  # of the concrete, steel or mortar
    advice: Text = ""


@dataclass(frozen=True, eq=False)
class Doubt:
    """`share` is the part of its structure that is at stake, and `weight` that structure's size against the largest.

    `graded` names the family whose grade it asks for.
    """

    id: str
    text: Text
    elements: Sequence[Element]
    answers: Sequence[Answer]
    share: float
    graded: str = ""
    weight: float = 1.0

    @property
    def taken(self) -> Answer:
        return next(answer for answer in self.answers if answer.is_taken)

    def on(self, twins: Mapping[Element, Element]) -> "Doubt":
        """The same question, with the twins from another reading in the places of their elements."""
        answers = [
            replace(answer, statements={twins.get(each, each): said for each, said in answer.statements.items()})
            for answer in self.answers
        ]
        return replace(self, elements=[twins.get(each, each) for each in self.elements], answers=answers)
