"""The schemas are valid, complete, and their annotations name things that exist."""

import csv
import json
import re

import pytest
from jsonschema import Draft7Validator

from auditor.assets.frames import TINTS
from auditor.checks.schema.conditions import ABOUT_THE_VALUE
from auditor.checks.schema.months import CLOCKS
from auditor.checks.schema.roles import ROLES
from auditor.ruleset.routes import routes
from auditor.ruleset.shapes import entry_shapes, is_annotation, shape_of
from auditor.ruleset.versions import parse_version
from auditor.syntax.nodes import Map, Seq
from tests.support import ROOT, SHARED, needs_shared

FILES = sorted(path.name for path in (ROOT / "schemas").glob("*.json"))
every_file = pytest.mark.parametrize("file", FILES)

ROOT_SCHEMA = shape_of("ruleset.json").schema
SETS = {*ROOT_SCHEMA["x-shared-indexes"], "SPICONS.DAT", TINTS}


def listed(value):
    return value if isinstance(value, list) else [value]


def is_true(value):
    return value is True


def are_names(value):
    return isinstance(value, list) and all(isinstance(name, str) for name in value)


def one_of(*choices):
    return lambda value: value in choices


def is_sentence(value):
    return value[0].isupper() and value.endswith(".")


def is_clause(value):
    return value[0].islower() and not value.endswith(".")


def is_demand(*further):
    def test(terms):
        says = is_clause(terms["when"]) if terms["effect"] == "crashes" else is_sentence(terms["then"])
        return says and "::" in terms["engine"] and set(terms) <= {"if", "effect", "when", "then", "engine", *further}

    return test


DEMANDS = dict.fromkeys(("x-not-empty", "x-some-weight", "x-starts-by", "x-positive", "x-range"), is_demand())
DEMANDS["x-words"] = is_demand("what", "words", "of", "ending", "grows")
ANNOTATIONS = {
    **DEMANDS,
    "x-looks-up": is_demand("ids", "elements"),
    "x-monthly": one_of(*CLOCKS),
    "x-only-if": lambda value: all(isinstance(tests, dict) for tests in listed(value)),
    "x-reached-if": one_of(*ROLES),
    "x-then": is_sentence,
    "x-when": is_clause,
    "x-also": are_names,
    "x-describes": lambda value: set(value.values()) <= set(entry_shapes()),
    "x-entries": lambda value: value["style"] in ("rules", "replace", "patch", "pile") and value["id"],
    "x-file": lambda value: value["kind"] in ("names", "globe", "palette", "fonts"),
    "x-formerly": are_names,
    "x-frames": lambda value: set(value) <= SETS,
    "x-if-missing": one_of("refuses", "crashes", "ignored", "harmless", "locks"),
    "x-image": is_true,
    "x-index-into": lambda value: value in SETS,
    "x-index-needs": lambda value: value > 1,
    "x-index-step": lambda value: value > 1,
    "x-limits": one_of("refuses", "crashes"),
    "x-merge": one_of("replace", "keys", "edit", "append", "weights"),
    "x-moved-to": lambda value: value in ROOT_SCHEMA["properties"],
    "x-on-map": is_true,
    "x-own-from": lambda value: value > 0,
    "x-read-by": lambda value: set(value) <= set(range(12)),
    "x-read-from": one_of("ammo"),
    "x-melee-key": lambda value: value in entry_shapes()["items"].properties,
    "x-refers-to": lambda value: set(listed(value)) <= {*entry_shapes(), "strings"},
    "x-repeats": one_of("last", "all"),
    "x-script": lambda value: value in (ROOT / "auditor/scripts/compile/hooks.toml").read_text(encoding="utf-8"),
    "x-shared-indexes": lambda value: all(isinstance(count, int | dict) for count in value.values()),
    "x-since": lambda value: parse_version(value) > parse_version("8.4.4"),
    "x-strict": is_true,
    "x-unknown-keys": one_of("refuses"),
}


def no_repeats(pairs):
    assert len(dict(pairs)) == len(pairs), [key for key, _ in pairs]
    return dict(pairs)


def read(file):
    return json.loads((ROOT / "schemas" / file).read_bytes(), object_pairs_hook=no_repeats)


def places(schema, address):
    """Each schema at or below this one, by its address."""
    if not isinstance(schema, dict):
        return {}
    found = {address: schema}
    for word in ("properties", "definitions", "anyOf", "items", "additionalProperties", "propertyNames"):
        below = schema.get(word)
        if isinstance(below, list) or word in ("properties", "definitions"):
            for step, child in enumerate(below) if isinstance(below, list) else (below or {}).items():
                found |= places(child, f"{address}/{word}/{step}")
        else:
            found |= places(below, f"{address}/{word}")
    return found


def subschemas(schema):
    return places(schema, "").values()


@every_file
def test_is_valid_draft_07(file):
    schema = read(file)
    assert schema["$schema"] == "http://json-schema.org/draft-07/schema#"
    Draft7Validator.check_schema(schema)


@every_file
def test_every_ref_leads_somewhere(file):
    for address, schema in places(read(file), f"{file}#").items():
        if "$ref" in schema:
            assert schema["$ref"].partition("#")[0] in ("", *FILES)
            assert shape_of(address).schema
            assert all(is_annotation(word) for word in schema.keys() - {"$ref"}), "draft-07 ignores these"


@every_file
def test_every_key_has_a_description_and_a_type(file):
    for address, schema in places(read(file), f"{file}#").items():
        for key in schema.get("properties", {}):
            shape = shape_of(f"{address}/properties/{key}")
            assert shape.schema.get("description", "").endswith("."), key
            never_read = key == "ignore" or "x-moved-to" in shape.schema
            assert shape.types or "enum" in shape.schema or never_read, key


@every_file
def test_every_annotation_names_something_real(file):
    for schema in subschemas(read(file)):
        for word, value in schema.items():
            assert not word.startswith("x-") or ANNOTATIONS[word](value), (word, value)
        if "x-refers-to" in schema:
            assert ("x-if-missing" in schema) == (schema["x-refers-to"] != "strings"), schema
            assert ("x-when" in schema) == (schema.get("x-if-missing") == "crashes"), schema
        assert schema.get("x-limits") != "crashes" or "x-when" in schema


@pytest.mark.parametrize("annotation", [*DEMANDS, "x-only-if"])
def test_every_condition_asks_about_something_real(annotation):
    assert routes(annotation)
    for route in routes(annotation):
        value = route.shape.schema[annotation]
        for tests in listed(value if annotation == "x-only-if" else value.get("if", {})):
            for name, test in tests.items():
                is_known = name in ABOUT_THE_VALUE or name.startswith("@value") or name in route.block_shape.properties
                assert test in ROLES if name == "@role" else is_known, (route.steps, name)


@every_file
def test_editable_blocks_let_an_editor_accept_remove(file):
    """Keys are removed from a block with a list, which is another type to an editor."""
    schemas = list(subschemas(read(file)))
    with_list = [branch for schema in schemas for branch in schema.get("anyOf", ())]
    for schema in schemas:
        if schema.get("x-merge") == "edit" and "object" in listed(schema.get("type")):
            assert any(schema is branch for branch in with_list), schema["description"]


def test_every_annotation_is_documented():
    page = (ROOT / "docs" / "schemas.md").read_text(encoding="utf-8")
    assert set(re.findall(r"`(x-[a-z-]+)`", page)) == set(ANNOTATIONS)


def test_entries_are_named_by_keys_that_they_have():
    for section, shape in entry_shapes().items():
        assert set(listed(ROOT_SCHEMA["properties"][section]["x-entries"]["id"])) <= set(shape.properties)


def blocks(shape):
    """The forms in which a value is a block of keys, looking through lists."""
    found = [shape.by_kind[Map]] if Map in shape.by_kind else []
    sequence = shape.by_kind.get(Seq)
    return found + (blocks(sequence.item) if sequence and sequence.item else [])


def shapes_at(steps):
    shapes = [shape_of("ruleset.json")]
    for step in steps:
        found = [block for shape in shapes for block in blocks(shape)]
        if step == "*":
            shapes = [child for block in found for child in (block.values, *block.properties.values()) if child]
        else:
            shapes = [child for block in found if (child := block.child(step))]
    return shapes


def engine_keys():
    with (SHARED / "engine" / "keys.tsv").open(encoding="utf-8") as table:
        return [(*filter(None, row["path"].split("/")), row["key"]) for row in csv.DictReader(table, delimiter="\t")]


@needs_shared
def test_every_key_that_the_engine_reads_is_there():
    # The engine checks the depth of `refNode` in every section, but these three never apply it.
    unapplied = [("customPalettes", "refNode"), ("cutscenes", "refNode"), ("musics", "refNode")]
    assert [path for path in engine_keys() if not shapes_at(path)] == unapplied


@needs_shared
def test_exactly_the_keys_that_the_recorded_engine_lacks_say_since_when():
    read_keys = set(engine_keys())
    exceptions = {
        (*path, key)
        for path in {path[:-1] for path in read_keys}
        for shape in shapes_at(path)
        for block in blocks(shape)
        if "x-unknown-keys" not in block.schema  # of stat terms the engine asks only for those that are written
        for key, child in block.properties.items()
        if ("x-since" in child.schema) == ((*path, key) in read_keys)
    }
    # Old keys that the table misses: two are read from `resourceConfig`, one only in a texture without `id`.
    assert exceptions == {("soundDefs",), ("transparencyLUTs",), ("globe", "textures", "delete")}
