"""What the drafts of JSON Schema mean by their keywords, as far as reading a house rule needs to know."""

from collections.abc import Iterator
from typing import Any

from jsonschema import Draft7Validator, Draft202012Validator, SchemaError
from jsonschema.protocols import Validator
from jsonschema.validators import validator_for

from auditor.config.json_file import JsonFile
from auditor.spelling import nearest

REFS = ("$ref", "$dynamicRef", "$recursiveRef")
# These apply further schemas to the very same value, so a circle through them has no end.
IN_PLACE = ("allOf", "anyOf", "oneOf", "not", "if", "then", "else", "dependencies", "dependentSchemas")
_BY_NAME = ("properties", "patternProperties", "definitions", "$defs", "dependencies", "dependentSchemas")
_BELOW = (
    *("items", "prefixItems", "additionalItems", "unevaluatedItems", "contains"),
    *("additionalProperties", "unevaluatedProperties", "propertyNames"),
)
_LIMITS = frozenset((*Draft7Validator.VALIDATORS, *Draft202012Validator.VALIDATORS))
_NO_LIMITS = frozenset(("$id", "id", "$defs", "$schema", "title", "then", "else", "additionalItems"))  # by themselves


def why_ignored(draft: type[Validator], keyword: str, schema: dict[str, Any]) -> str | None:
    """jsonschema passes over such a keyword, and the house rule would hold in silence."""
    known = draft.VALIDATORS
    if keyword in known:
        is_beside_ref = "$ref" in schema and keyword != "$ref" and "dependencies" in known
        return f"This draft ignores `{keyword}` beside `$ref`. Put the two in an `allOf`." if is_beside_ref else None
    is_draft_4_flag = keyword.startswith("exclusiveM") and isinstance(schema[keyword], bool)
    if keyword in _NO_LIMITS or keyword.startswith("x-") or is_draft_4_flag:
        return None
    if keyword in _LIMITS:
        return f"`{keyword}` belongs to another draft of JSON Schema than the rest, and would be ignored."
    meant = nearest(keyword, known)
    return f"Unknown keyword `{keyword}`. Did you mean `{meant}`?" if meant else None


def inner_schemas(
    schema: dict[str, Any], keywords: tuple[str, ...] = (*IN_PLACE, *_BY_NAME, *_BELOW)
) -> Iterator[dict[str, Any]]:
    for keyword in filter(schema.__contains__, dict.fromkeys(keywords)):
        value = schema[keyword]
        if keyword in _BY_NAME and isinstance(value, dict):
            value = list(value.values())
        yield from (inner for inner in (value if isinstance(value, list) else [value]) if isinstance(inner, dict))


def invalidity(draft: type[Validator], schema: Any) -> SchemaError | None:
    try:
        draft.check_schema(schema, format_checker=None)  # type: ignore[call-arg]
    except SchemaError as error:
        return error
    return None


def draft_of(file: JsonFile) -> type[Validator]:
    """The one that `$schema` names. Without that the latest, unless the file has forms that only draft-07 knows."""
    data = file.data
    if isinstance(data, dict) and "$schema" in data:
        address = data["$schema"]
        named = validator_for({"$schema": address}, default=None) if isinstance(address, str) else None  # type: ignore[arg-type]
        if named is None or "allOf" not in named.VALIDATORS:
            raise file.mistake(["$schema"], "This is no draft that is known here. Leave `$schema` out to get 2020-12.")
        return named
    is_older = _has_dependencies(data) or (
        invalidity(Draft202012Validator, data) and not invalidity(Draft7Validator, data)
    )
    return Draft7Validator if is_older else Draft202012Validator


def _has_dependencies(schema: object) -> bool:
    if not isinstance(schema, dict):
        return False
    return "dependencies" in schema or any(map(_has_dependencies, inner_schemas(schema)))
