"""results.json and its JSON Schema."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from ifcseis.errors import InputError, unreadable
from ifcseis.model.results import Document
from ifcseis.text import msg


@cache
def adapter() -> TypeAdapter[Document]:
    return TypeAdapter(Document)


def results_json(results: Document) -> bytes:
    return adapter().dump_json(results, indent=1)


def load_results(path: Path) -> Document:
    path = path / "results.json" if path.is_dir() else path
    try:
        return results_from(path.read_bytes(), str(path))
    except OSError as error:
        raise unreadable(path, error) from error


def results_from(data: bytes, name: str) -> Document:
    try:
        return adapter().validate_json(data.decode(json.detect_encoding(data)))
    except ValueError as error:
        remedy = msg("Give the file that `ifcseis check` wrote, or its folder.")
        raise InputError(msg("{name} is no results.json of this ifcseis.", name=name), remedy) from error


def results_schema() -> str:
    schema: dict[str, Any] = adapter().json_schema(mode="serialization")
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps({**head, **schema, "title": "ifcseis results"}, indent=1, ensure_ascii=False) + "\n"
