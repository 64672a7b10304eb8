"""Attributes that only some classes or schemas have. `getattr` would search the schema's rules for each that lacks."""

from typing import Any

from ifcopenshell import entity_instance

_STATED = 1  # the category of an attribute that is neither derived nor an inverse


def has(entity: Any, name: str) -> bool:
    return isinstance(entity, entity_instance) and entity.get_attribute_category(name) == _STATED


def value_of(entity: Any, name: str, otherwise: Any = None) -> Any:
    """`otherwise` is for an entity with no such attribute, and for what is no entity."""
    return entity.get_argument(entity.get_argument_index(name)) if has(entity, name) else otherwise
