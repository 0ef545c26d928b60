"""What jsonschema finds, in a modder's words, and under the rule that says what the game makes of it."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from auditor.checks.schema.verdict import Misfit, Spot, is_wrong_type
from auditor.ruleset.shapes import Shape
from auditor.spelling import did_you_mean
from auditor.syntax.edits import as_whole_number, rewrite
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import ignored_float_tail, int_wraps, read_float
from auditor.words import counted

if TYPE_CHECKING:
    from jsonschema import ValidationError

_TYPE_NAMES = {
    "string": "text",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "`true` or `false`",
    "array": "a list",
    "object": "a block of keys",
}
# By keyword: what the value must do, with `{}` for the schema's limit.
_DEMANDS = {
    "minimum": "must be at least {}",
    "maximum": "must be at most {}",
    "exclusiveMinimum": "must be above {}",
    "exclusiveMaximum": "must be below {}",
    "multipleOf": "must be a multiple of {}",
    "const": "must be {}",
    "minLength": "must be at least {} characters long",
    "maxLength": "must be at most {} characters long",
    "pattern": "must match `{}`",
    "minItems": "needs at least {}",
    "maxItems": "takes at most {}",
}
# The patterns and lengths of our own schemas would tell a modder little.
_OWN_DEMANDS = _DEMANDS | {"minLength": "needs a name", "pattern": "the game expects another form"}

_DECIMAL_COMMA = re.compile(r"-?[0-9]+,[0-9]+")
_SWITCHES = dict.fromkeys(("yes", "on", "true"), "true") | dict.fromkeys(("no", "off", "false"), "false")


def explained(misfit: Misfit) -> Iterator[Problem]:
    """Nothing where the engine is more lenient than a schema can say."""
    spot, error = misfit
    node = spot.node
    if is_wrong_type(error):
        if isinstance(node, Scalar) and _takes_single_values(spot):
            yield _unreadable(spot.key, node, _types_wanted(error, spot.branch))
        else:
            yield from wrong_kind(spot, _types_wanted(error, spot.shape))
    elif isinstance(node, Scalar):
        if not misreading(node, error.instance):  # else the number that breaks the limit is not the one written
            yield _past_limit(misfit)
    elif isinstance(node, Seq | Map) and node.tag not in ("!add", "!remove"):  # else it is only a part of the value
        yield _past_limit(misfit)


def misreading(node: Scalar, value: object) -> Problem | None:
    """Where the number that the game gets is another than the one that is written."""
    if type(value) is int and int_wraps(node.text):
        reason = "it does not fit in 32 bits"
    elif type(value) is float and (tail := ignored_float_tail(node.text)).strip("fF,;. \t"):  # `0.5f` is as meant
        reason = f"it stops at `{tail}`"
    else:
        return None
    fix = rewrite(node, node.text.replace(",", ".")) if _DECIMAL_COMMA.fullmatch(node.text) else None
    return Problem(node, f"The game reads `{node.text}` as {value:g}: {reason}.", fix=fix, rule="misread-number")


def wrong_kind(spot: Spot, types: Sequence[str]) -> Iterator[Problem]:
    """Text, a list or a block where another of the three belongs."""
    node, strict = spot.node, spot.shape is not None and spot.shape.strict
    message = f"{subject(spot.key)} needs {_type_names(types)}, but is {_shown(node)}."
    if strict:
        yield Problem(to_underline(spot), message, rule="wrong-type")
    elif not (isinstance(node, Scalar) and node.is_null):
        yield Problem(to_underline(spot), f"{message} The game loads it, but not as written.", rule="ignored-value")


def subject(key: Scalar | None) -> str:
    return f"`{key.text}`" if key else "This"


def to_underline(spot: Spot) -> Node:
    """The value if it has text, or lies apart from its key as in a list of blocks; else the key."""
    key, node = spot.key, spot.node
    if key is None or (isinstance(node, Scalar) and node.text) or node.line > key.line + 1:
        return node
    return key


def complaint(misfit: Misfit, demands: Mapping[str, str] = _DEMANDS) -> str:
    """The rest of a sentence that starts with the key."""
    node, error = misfit.spot.node, misfit.error
    keyword, limit = str(error.validator), error.validator_value
    if is_wrong_type(error):
        return f"needs {_type_names(_types_wanted(error, None))}, but is {_shown(node)}."
    if keyword == "required" and isinstance(node, Map) and isinstance(limit, list):
        return f"lacks {' and '.join(f'`{name}`' for name in limit if name not in node.by_key)}."
    if keyword == "enum" and isinstance(limit, list):
        choices = [_as_written(choice) for choice in limit]
        hint = did_you_mean(error.instance, choices) if isinstance(error.instance, str) else ""
        return f"is {_shown(node)}, but must be one of {', '.join(choices)}.{hint}"
    if keyword in demands:
        found = f"has {counted(len(node.items), 'value')}" if isinstance(node, Seq) else f"is {_shown(node)}"
        return f"{found}, but {demands[keyword].format(_as_written(limit))}."
    reason = error.message.replace(repr(error.instance), "it")  # which may be a whole entry
    return f"does not pass its schema's `{keyword if error.validator else 'false'}`: {_clipped(reason, 200)}."


def _takes_single_values(spot: Spot) -> bool:
    """Not so a place that is merely open to an empty list or block."""
    if spot.branch is None:
        return spot.shape is None
    return not spot.branch.types or not set(spot.branch.types) <= {"null", "array", "object"}


def _types_wanted(error: ValidationError, shape: Shape | None) -> Sequence[str]:
    if error.context:
        own = shape.types if shape else ()
        return own or [name for inner in error.context for name in _types_wanted(inner, None)]
    return error.validator_value if isinstance(error.validator_value, list) else [str(error.validator_value)]


def _type_names(types: Sequence[str]) -> str:
    covered = ("number", "boolean") if "string" in types else ()  # any of these is text too
    names = [_TYPE_NAMES[name] for name in dict.fromkeys(types) if name in _TYPE_NAMES and name not in covered]
    return " or ".join(names) or "to be empty"


def _shown(node: Node) -> str:
    if not isinstance(node, Scalar):
        return "a list" if isinstance(node, Seq) else "a block of keys"
    text = " ".join(node.text.split())
    return f"`{_clipped(text, 60)}`" if text else "empty"


def _clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def _as_written(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value)


def _unreadable(key: Scalar | None, node: Scalar, types: Sequence[str]) -> Problem:
    text, advice = node.text, None
    if text.lower() in ("yes", "no", "on", "off"):
        advice = f"Write `{str(text.lower() in ('yes', 'on')).lower()}`."
    elif "integer" in types and "." in text and (number := read_float(text)) is not None and abs(number) < 2**31:
        advice = f"Write `{round(number)}`; the game takes no decimal point here."
    message = f"{subject(key)} needs {_type_names(types)}, but is {_shown(node)}."
    fix = as_whole_number(node) if "integer" in types else None
    if "boolean" in types:
        fix = fix or rewrite(node, _SWITCHES.get(text.lower().rstrip(",;")), safe=True)
    return Problem(key if key and not text else node, message, help=advice, fix=fix, rule="wrong-type")


def _past_limit(misfit: Misfit) -> Problem:
    spot, error = misfit
    schema = spot.branch.schema if spot.branch else {}
    refused = schema.get("x-limits") == "refuses"
    rule = "refused-value" if refused else "out-of-range"
    advice = schema.get("description")
    if error.validator in ("required", "dependencies"):
        rule = "missing-key" if refused else "incomplete-block"
        advice = None
    message = f"{subject(spot.key)} {complaint(misfit, _OWN_DEMANDS)}"
    if schema.get("x-limits") == "crashes":
        message += f" The game crashes when {schema['x-when']}."
        return Problem(to_underline(spot), message, help=advice, effect="crashes", rule=rule)
    return Problem(to_underline(spot), message, help=advice, rule=rule)
