"""Reading the JSON Schema of a house rule, with every file that it refers to.

All `$ref`s are followed here, once, so that a mistake is reported at its place and validation opens no file.
"""

import os
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from referencing import Registry, Resource
from referencing.exceptions import Unresolvable, Unretrievable
from referencing.jsonschema import specification_with

from auditor.config.bounded import BoundedValidator, pattern_fault
from auditor.config.drafts import IN_PLACE, REFS, draft_of, inner_schemas, invalidity, why_ignored
from auditor.config.json_file import JsonFile, JsonPath
from auditor.config.own_files import own_file, top_of
from auditor.errors import AuditError

MAX_FILES = 50  # of one house rule
MAX_NESTING = 60

# A file's address is its path in the repository after this. Any other address is refused without being looked at.
_INSIDE = "file:///repository/"


def read_house_schema(path: Path, folder: Path) -> BoundedValidator:
    """`folder` is that of the configuration. Raises `AuditError`."""
    try:
        return _Reader(path, folder).validator()
    except RecursionError as error:
        raise AuditError(f"{path.as_posix()}: The schema is nested too deeply.") from error
    except (TypeError, AttributeError, ValueError) as error:  # in a part that its draft does not check, or a bad `$id`
        raise AuditError(f"{path.as_posix()}: This is not a valid schema: {error}.") from error


class _Reader:
    def __init__(self, path: Path, folder: Path) -> None:
        self._folder = folder
        self._top = top_of(folder)
        self._places: dict[int, tuple[JsonFile, JsonPath]] = {}  # by the `id` of each object and list
        self._in_place: dict[int, list[int]] = {}  # likewise, for each schema that has been checked
        self._valid_targets: set[int] = set()
        self._keywords: set[str] = set()
        self._root = JsonFile(own_file(path, folder))
        self._address = _INSIDE + quote(Path(os.path.realpath(path)).relative_to(self._top).as_posix())
        self._draft = draft_of(self._root)
        self._specification = specification_with(str(self._draft.META_SCHEMA["$schema"]))
        self._resources = {self._address: self._resource(self._root)}

    def validator(self) -> BoundedValidator:
        registry: Registry[Any] = Registry(retrieve=self._retrieve)  # type: ignore[call-arg]
        root = registry.resolver().lookup(self._address)
        waiting = [(root.contents, root.resolver)]
        while waiting:
            schema, resolver = waiting.pop()
            if isinstance(schema, dict) and id(schema) not in self._in_place:
                waiting += self._check(schema, resolver)
        self._refuse_circles()
        if {"patternProperties", "unevaluatedProperties"} <= self._keywords:  # jsonschema would match without a limit
            raise self._root.mistake((), "`unevaluatedProperties` cannot be used together with `patternProperties`.")
        return BoundedValidator(self._draft, self._address, Registry().with_resources(self._resources.items()).crawl())

    def _retrieve(self, address: str) -> Resource[Any]:
        if address not in self._resources:
            name = unquote(address.removeprefix(_INSIDE))
            is_plain = name.isprintable() and "" not in name.split("/") and not {"\\", ":"} & set(name)
            if not address.startswith(_INSIDE) or not is_plain:
                raise AuditError("Only files inside the repository can be used, by their relative paths.")
            if len(self._resources) >= MAX_FILES:
                raise AuditError(f"A house rule can have at most {MAX_FILES} files.")
            path = own_file(self._top / name, self._folder)
            if not path.is_file():
                raise AuditError(f"There is no file {path.as_posix()}.")
            self._resources[address] = self._resource(JsonFile(path))
        return self._resources[address]

    def _resource(self, file: JsonFile) -> Resource[Any]:
        self._note_places(file, file.data, ())
        self._refuse_invalid(file.data, file, ())
        return self._specification.create_resource(file.data)

    def _note_places(self, file: JsonFile, value: object, path: JsonPath) -> None:
        if len(path) > MAX_NESTING:
            raise file.mistake(path, "The schema is nested too deeply.")
        if isinstance(value, dict | list):
            self._places[id(value)] = file, path
            for step, inner in value.items() if isinstance(value, dict) else enumerate(value):
                self._note_places(file, inner, (*path, step))
        if isinstance(value, dict) and isinstance(value.get("$schema"), str):
            del value["$schema"]  # at the sight of it jsonschema would go on with its own, unbounded validator

    def _refuse_invalid(self, schema: Any, file: JsonFile, path: JsonPath) -> None:
        if error := invalidity(self._draft, schema):
            raise file.mistake((*path, *error.absolute_path), f"This is not a valid schema: {error.message[:200]}.")

    def _mistake(self, schema: object, keyword: str, message: str) -> AuditError:
        file, path = self._places[id(schema)]
        return file.mistake((*path, keyword), message)

    def _check(self, schema: dict[str, Any], resolver: Any) -> list[tuple[Any, Any]]:
        """Returns the schemas that this one leads to, each with the resolver for its own `$ref`s."""
        self._keywords.update(schema)
        for keyword in schema:
            if reason := why_ignored(self._draft, keyword, schema):
                raise self._mistake(schema, keyword, reason)
        patterns = [
            ("pattern", schema.get("pattern", "")),
            *(("patternProperties", each) for each in schema.get("patternProperties", ())),
        ]
        for keyword, pattern in patterns:
            if fault := pattern_fault(pattern):
                raise self._mistake(schema, keyword, f"This pattern cannot be used: {fault}.")
        targets = [self._target(schema, keyword, resolver) for keyword in REFS if keyword in schema]
        self._in_place[id(schema)] = [
            id(inner) for inner in (*inner_schemas(schema, IN_PLACE), *(each for each, _ in targets))
        ]
        inner = inner_schemas(schema)
        return targets + [(each, resolver.in_subresource(self._specification.create_resource(each))) for each in inner]

    def _target(self, schema: dict[str, Any], keyword: str, resolver: Any) -> tuple[Any, Any]:
        try:
            target = resolver.lookup(schema[keyword])
        except (Unresolvable, ValueError, TypeError, AttributeError) as error:
            cause = error.__cause__.__cause__ if isinstance(error.__cause__, Unretrievable) else None
            reason = str(cause) if isinstance(cause, AuditError) else "There is no such place."
            raise self._mistake(schema, keyword, f"This `{keyword}` cannot be followed. {reason}") from error
        if not isinstance(target.contents, dict | bool):
            raise self._mistake(schema, keyword, f"This `{keyword}` leads to something that is no schema.")
        if isinstance(target.contents, dict) and id(target.contents) not in self._valid_targets:
            self._valid_targets.add(id(target.contents))  # it may lie where the check of its file did not look
            self._refuse_invalid(target.contents, *self._places[id(target.contents)])
        return target.contents, target.resolver

    def _refuse_circles(self) -> None:
        try:
            TopologicalSorter(self._in_place).prepare()
        except CycleError as error:
            file, path = max((self._places[schema] for schema in error.args[1]), key=lambda place: len(place[1]))
            raise file.mistake(path, "The `$ref`s run in a circle through this schema, so it has no end.") from error
