"""jsonschema with a limit on its time, for schemas that may come from a pull request.

Python's own `re` cannot be interrupted, so the keywords that match patterns use the `regex` library instead.
"""

import math
import re
import time
from collections.abc import Callable, Iterator
from typing import Any

import regex
from jsonschema import ValidationError, validators
from jsonschema.protocols import Validator
from referencing import Registry

_LONGEST_PATTERN = 1000
_MOST_REPEATS = 1000  # `regex` writes `{n}` out as it compiles, which has no time limit

Keyword = Callable[[Any, Any, Any, Any], Iterator[ValidationError]]


def pattern_fault(pattern: str) -> str | None:
    """Why a pattern cannot be used, if so."""
    if len(pattern) > _LONGEST_PATTERN:
        return f"it is longer than {_LONGEST_PATTERN:,} characters"
    if re.search(r"\(\?[\w-]*x", pattern):  # it would let a count hide among spaces and comments
        return "it has the flag `x`"
    if math.prod(max(int(count), 1) for count in re.findall(r"\{([0-9]+)", pattern)) > _MOST_REPEATS:
        return f"its counts in braces multiply to more than {_MOST_REPEATS:,}"
    try:
        regex.compile(pattern)
    except (regex.error, RecursionError, OverflowError, ValueError) as error:
        return str(error)
    return None


class BoundedValidator:
    def __init__(self, draft: type[Validator], address: str, registry: Registry[Any]) -> None:
        root = registry.contents(address)
        self.description: str | None = root.get("description") if isinstance(root, dict) else None
        self._deadline = 0.0
        keywords: dict[str, Keyword] = {
            **draft.VALIDATORS,
            "pattern": self._pattern,
            "patternProperties": self._pattern_properties,
            "additionalProperties": self._additional_properties,
            "uniqueItems": self._unique_items,
        }
        bounded = validators.extend(draft, {name: self._timed(keyword) for name, keyword in keywords.items()})  # type: ignore[no-untyped-call]
        self._validator: Validator = bounded({"$ref": address}, registry=registry)

    def errors(self, data: Any, seconds: float) -> list[ValidationError]:
        """Raises `TimeoutError` past this much CPU time."""
        self._deadline = time.process_time() + seconds
        return list(self._validator.iter_errors(data))

    def _time_left(self) -> float:
        left = self._deadline - time.process_time()
        if left <= 0:
            raise TimeoutError
        return left

    def _timed(self, keyword: Keyword) -> Keyword:
        def timed(validator: Any, value: Any, instance: Any, schema: Any) -> Iterator[ValidationError]:
            self._time_left()
            return keyword(validator, value, instance, schema)

        return timed

    def _matches(self, pattern: str, text: str) -> bool:
        return regex.search(pattern, text, timeout=self._time_left()) is not None

    def _pattern(self, validator: Any, pattern: str, instance: Any, schema: Any) -> Iterator[ValidationError]:
        if isinstance(instance, str) and not self._matches(pattern, instance):
            yield ValidationError(f"{instance!r} does not match {pattern!r}")

    def _pattern_properties(
        self, validator: Any, by_pattern: Any, instance: Any, schema: Any
    ) -> Iterator[ValidationError]:
        for key in instance if isinstance(instance, dict) else ():
            for pattern, inner in by_pattern.items():
                if self._matches(pattern, key):
                    yield from validator.descend(instance[key], inner, path=key, schema_path=pattern)

    def _additional_properties(
        self, validator: Any, inner: Any, instance: Any, schema: Any
    ) -> Iterator[ValidationError]:
        listed, patterns = schema.get("properties", ()), schema.get("patternProperties", ())
        for key in instance if isinstance(instance, dict) else ():
            if key not in listed and not any(self._matches(pattern, key) for pattern in patterns):
                if inner is False:
                    yield ValidationError("no such key is allowed", path=[key], instance=instance[key])
                else:
                    yield from validator.descend(instance[key], inner, path=key)

    def _unique_items(self, validator: Any, wanted: bool, instance: Any, schema: Any) -> Iterator[ValidationError]:
        """jsonschema's own compares every pair in one go."""
        for index, item in enumerate(instance) if wanted and isinstance(instance, list) else ():
            self._time_left()
            if item in instance[:index]:
                yield ValidationError(f"{item!r} is in it twice")
                return
