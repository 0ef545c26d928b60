"""Judge one value: read it as the engine would, then let jsonschema compare it with its schema.

jsonschema is slow and mods are repetitive, so each distinct text is judged once per distinct set of limits.
"""

import json
from collections.abc import Iterator
from functools import cache, lru_cache

from jsonschema import Draft7Validator, ValidationError

from auditor.ruleset.shapes import Shape
from auditor.spelling import did_you_mean
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import ignored_float_tail, int_wraps, read_bool, read_float, read_int

_LIMITS = ("minimum", "maximum", "exclusiveMinimum", "enum", "minLength", "pattern", "minItems", "maxItems", "required")
_TYPE_NAMES = {
    "string": "text",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "`true` or `false`",
    "array": "a list",
    "object": "a block of keys",
}


@cache
def _signature(shape: Shape) -> str:
    return json.dumps({key: shape.schema[key] for key in ("type", *_LIMITS) if key in shape.schema})


@cache
def _validator(signature: str) -> Draft7Validator:
    return Draft7Validator(json.loads(signature))


@cache
def _passed(signature: str) -> set[str]:
    return set()


@cache
def passed(shape: Shape) -> set[str]:
    """The texts that have passed here so far. It grows as values are judged."""
    branch = shape.by_kind.get(Scalar)
    return _passed(_signature(branch)) if branch else set()


@cache
def passed_by_key(shape: Shape) -> dict[str, set[str]]:
    """`passed` for the keys of a block that need no further look. The walk fills it as it meets them."""
    return {}


@cache
def limited(shape: Shape) -> bool:
    return any(limit in shape.schema for limit in _LIMITS)


def scalar(key: Scalar | None, node: Scalar, shape: Shape) -> list[Problem]:
    if _takes_any_text(shape):
        passed(shape).add(node.text)
        return []
    branch = shape.by_kind.get(Scalar)
    if branch is None or (_takes_only_null(branch) and not node.is_null):
        return list(wrong_kind(key, node, shape))
    if node.text in passed(shape):
        return []
    problems = list(_judge(key, node, branch))
    # Whether these few texts mean "nothing" depends on their quotes.
    if not problems and node.text.lower() not in ("", "~", "null"):
        passed(shape).add(node.text)
    return problems


@cache
def _takes_only_null(shape: Shape) -> bool:
    return bool(shape.types) and set(shape.types) <= {"null", "array", "object"}


@cache
def _takes_any_text(shape: Shape) -> bool:
    branch = shape.by_kind.get(Scalar)
    return branch is not None and not limited(branch) and (not branch.types or "string" in branch.types)


def _judge(key: Scalar | None, node: Scalar, shape: Shape) -> Iterator[Problem]:
    value = _read(node, shape.types)
    errors = _errors(shape, _stand_in(value, shape))
    if errors and any(error.validator == "type" for error in errors):
        yield _unreadable(key, node, shape)
    elif slip := _slip(node.text, value):
        yield Problem(node, f"The game reads `{node.text}` as {value:g}: {slip}.", rule="misread-number")
    elif errors:
        yield _past_limit(key, node, shape, errors[0])


def _stand_in(value: object, shape: Shape) -> object:
    """The simplest value that is sure to fare as this one does, so that one verdict serves many."""
    if not limited(shape):
        return type(value)()
    if isinstance(value, str) and "enum" not in shape.schema and "pattern" not in shape.schema:
        return "x" * min(len(value), shape.schema.get("minLength", 0))
    return value


@lru_cache(1024, typed=True)
def _errors(shape: Shape, value: object) -> list[ValidationError]:
    return list(_validator(_signature(shape)).iter_errors(value))


def _read(node: Scalar, types: tuple[str, ...]) -> object:
    """The value that the engine gets, or the bare text if it gets none."""
    if "null" in types and node.is_null:
        return None
    value: object = None
    if "integer" in types:
        value = read_int(node.text)
    if value is None and "string" not in types:
        value = read_float(node.text) if "number" in types else read_bool(node.text) if "boolean" in types else None
    return node.text if value is None else value


def _slip(text: str, value: object) -> str | None:
    if type(value) is int:
        return "it does not fit in 32 bits" if int_wraps(text) else None
    tail = ignored_float_tail(text) if type(value) is float else ""
    # `0.5f` and `1.0,` still give the number that was meant.
    return f"it stops at `{tail}`" if tail.strip("fF,;. \t") else None


def _subject(key: Scalar | None) -> str:
    return f"`{key.text}`" if key else "This"


def _expected(shape: Shape) -> str:
    types = [name for name in shape.types if name in _TYPE_NAMES]
    if "string" in types:
        types = [name for name in types if name not in ("number", "boolean")]
    return " or ".join(_TYPE_NAMES[name] for name in dict.fromkeys(types))


def _shown(node: Scalar) -> str:
    text = " ".join(node.text.split())
    return f"`{text if len(text) <= 60 else text[:57] + '...'}`" if text else "empty"


def _unreadable(key: Scalar | None, node: Scalar, shape: Shape) -> Problem:
    text, advice = node.text, None
    if text.lower() in ("yes", "no", "on", "off"):
        advice = f"Write `{str(text.lower() in ('yes', 'on')).lower()}`."
    elif "integer" in shape.types and "." in text and (number := read_float(text)) is not None and abs(number) < 2**31:
        advice = f"Write `{round(number)}`; the game takes no decimal point here."
    place = key if key and not text else node
    return Problem(
        place, f"{_subject(key)} needs {_expected(shape)}, but is {_shown(node)}.", help=advice, rule="wrong-type"
    )


def wrong_kind(key: Scalar | None, node: Node, shape: Shape) -> Iterator[Problem]:
    """Text, a list or a block where another of the three belongs."""
    if isinstance(node, Scalar) and node.is_null and not shape.strict:
        return
    found = _shown(node) if isinstance(node, Scalar) else "a list" if isinstance(node, Seq) else "a block of keys"
    message = f"{_subject(key)} needs {_expected(shape)}, but is {found}."
    place = node if key is None or (isinstance(node, Scalar) and node.text) or node.line > key.line + 1 else key
    if shape.strict:
        yield Problem(place, message, rule="wrong-type")
    else:
        yield Problem(place, f"{message} The game loads it, but not as written.", rule="ignored-value")


def container(key: Scalar | None, node: Seq | Map, shape: Shape) -> Iterator[Problem]:
    """The tag and the size of a list or block; its values are judged one by one."""
    if node.tag:
        yield from _tag(key, node, shape)
    if limited(shape) and node.tag not in ("!add", "!remove"):
        required = shape.schema.get("required", ())
        outline = tuple(name for name in required if name in node.by_key) if isinstance(node, Map) else len(node.items)
        for error in _outline_errors(shape, outline):
            yield _past_limit(key, node, shape, error)


@cache
def _outline_errors(shape: Shape, outline: tuple[str, ...] | int) -> list[ValidationError]:
    """For a block with these keys, or a list of this length."""
    empty = [None] * outline if isinstance(outline, int) else dict.fromkeys(outline)
    return list(_validator(_signature(shape)).iter_errors(empty))


def _tag(key: Scalar | None, node: Seq | Map, shape: Shape) -> Iterator[Problem]:
    editable = shape.merge == "edit"
    allowed = ("!add", "!remove") if editable and isinstance(node, Seq) else ("!add",) if editable else ()
    if node.tag in ("!info", "!!seq", "tag:yaml.org,2002:seq", *allowed):
        return
    takes = f"It takes only {' and '.join(f'`{tag}`' for tag in allowed)}." if allowed else "It takes no tag."
    if shape.strict:
        yield Problem(key or node, f"{_subject(key)} does not support `{node.tag}`. {takes}", rule="unsupported-tag")
    elif not node.tag.startswith(("!!", "tag:")):
        message = f"The game ignores `{node.tag}` on {_subject(key)}, and loads the value as if it had no tag."
        yield Problem(key or node, message, help="Remove the tag, and write out the whole value.", rule="ignored-value")


def inner_edits(node: Map) -> Iterator[Problem]:
    """A block that replaces the old one has nothing left to edit."""
    for key, value in node.pairs if node.tag != "!add" else ():
        if isinstance(value, Seq | Map) and value.tag in ("!add", "!remove"):
            message = f"`{key.text}` supports `{value.tag}` only if the block around it has `!add`."
            yield Problem(key, message, help="Put `!add` on the block around it too.", rule="unsupported-tag")


def _past_limit(key: Scalar | None, node: Node, shape: Shape, error: ValidationError) -> Problem:
    refused = shape.schema.get("x-limits") == "refuses"
    rule = "out-of-range"
    if error.validator == "required":
        rule = "missing-key" if refused else "incomplete-block"
    elif refused:
        rule = "refused-value"
    own_line = (isinstance(node, Scalar) and node.text) or key is None or node.line > key.line + 1
    advice = shape.schema.get("description") if rule in ("out-of-range", "refused-value") else None
    return Problem(
        node if own_line or key is None else key, f"{_subject(key)} {_complaint(node, error)}", help=advice, rule=rule
    )


def _complaint(node: Node, error: ValidationError) -> str:
    limit, value = error.validator_value, error.instance
    if isinstance(node, Scalar):
        if error.validator == "enum" and isinstance(limit, list):
            choices = [str(choice) for choice in limit]
            hint = did_you_mean(node.text, choices) if isinstance(value, str) else ""
            return f"is {_shown(node)}, but must be one of {', '.join(choices)}.{hint}"
        wording = {
            "minimum": f"must be at least {limit}",
            "maximum": f"must be at most {limit}",
            "exclusiveMinimum": f"must be above {limit}",
            "minLength": "needs a name",
        }
        return f"is {_shown(node)}, but {wording.get(str(error.validator), 'the game expects another form')}."
    if isinstance(node, Map) and isinstance(limit, list):
        return f"lacks {' and '.join(f'`{name}`' for name in limit if name not in node.by_key)}."
    count = len(node.items) if isinstance(node, Seq) else 0
    bound = f"needs at least {limit}" if error.validator == "minItems" else f"takes at most {limit}"
    return f"has {count} value{'s' * (count != 1)}, but {bound}."
