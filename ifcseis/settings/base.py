"""What every table of the project file shares."""

import re
from fnmatch import translate
from functools import cache
from typing import Annotated, Any, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from ifcseis.text import msg

_FLOOR_TYPES = {"现浇": "cast", "装配整体式": "cast", "预制": "precast", "装配式": "precast", "木": "timber"}


def _word(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    return re.sub(r"[\s_]+", "-", _FLOOR_TYPES.get(value.strip(), value).strip().lower())


def _listed(value: Any) -> Any:
    return (value,) if isinstance(value, str | dict | int | float) else value


Listed = BeforeValidator(_listed)
Positive = Annotated[float, Field(gt=0)]
Word = BeforeValidator(_word)
Patterns = Annotated[tuple[str, ...], Listed]


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, str_strip_whitespace=True)

    @model_validator(mode="before")
    @classmethod
    def _true_is_no_number(cls, table: Any) -> Any:
        """For the whole table, since a validator on every field doubles the time that the settings take to load."""
        faults: list[Any] = []
        for key, value in table.items() if isinstance(table, dict) else ():
            field = cls.model_fields.get(key) if isinstance(value, bool) else None
            if field and bool not in (field.annotation, *get_args(field.annotation)):
                cause = {"error": ValueError(msg("it takes no true or false"))}
                faults.append({"type": "value_error", "loc": (key,), "input": value, "ctx": cause})
        if faults:
            raise ValidationError.from_exception_data(cls.__name__, faults)
        return table


def matches(patterns: tuple[str, ...], *texts: str) -> bool:
    return any(map(matcher(patterns).match, texts))


@cache
def matcher(patterns: tuple[str, ...]) -> re.Pattern[str]:
    # Brackets are common in names, and character classes are not worth that trap.
    return re.compile("|".join(translate(pattern.replace("[", "[[]")) for pattern in patterns), re.IGNORECASE)
