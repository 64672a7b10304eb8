"""Figures as a calculation book writes them: 117000 and 0.00002, without exponents."""

import re
from collections.abc import Mapping
from decimal import Decimal
from numbers import Real
from string import Formatter
from typing import Any

# Beyond these, a figure is a fault in the input, and would be unreadable in full.
_EXPONENT = re.compile(r"\de[+-](?:0\d|1[0-5])(?!\d)")


def figure(value: Any, spec: str) -> str:
    """As `format`."""
    text = format(value, spec)
    return format(Decimal(text), "f") if isinstance(value, Real) and _EXPONENT.search(text) else text


class _InFull(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        return figure(value, format_spec)


def filled(template: str, /, *values: object, **named: object) -> str:
    """As `str.format`, which is much quicker, and nearly always enough."""
    text = template.format(*values, **named)
    return _InFull().vformat(template, values, named) if _has_exponent(text) else text


def filled_from(template: str, named: Mapping[str, object]) -> str:
    text = template.format_map(named)
    return _InFull().vformat(template, (), named) if _has_exponent(text) else text


def _has_exponent(text: str) -> bool:
    return ("e+" in text or "e-" in text) and bool(_EXPONENT.search(text))
