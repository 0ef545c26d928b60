"""The fast path never changes the verdict: the walk finds what jsonschema finds in the whole entry."""

import copy
import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft7Validator
from referencing import Registry, Resource

from auditor.checks.schema import verdict
from auditor.checks.schema.as_read import as_read
from auditor.checks.schema.walk import Walk
from auditor.lint.audit import Audit
from auditor.ruleset.load import load_ruleset
from auditor.ruleset.shapes import entry_shapes, schema_file, shape_of
from auditor.syntax.nodes import Map, Seq
from tests import mischief
from tests.support import ROOT, SHARED, load, needs_shared

FILES = {path.name: json.loads(path.read_bytes()) for path in (ROOT / "schemas").glob("*.json")}
REGISTRY = Registry().with_resources((name, Resource.from_contents(schema)) for name, schema in FILES.items())


def faults(misfits):
    return {(misfit.spot.node, misfit.error.validator) for misfit in misfits}


def is_comparable(node, shape):
    """Not with a repeated key, a `refNode` that is no block, or a list of keys to remove: JSON has none of these."""
    branch = shape and shape.by_kind.get(type(node))
    if isinstance(node, Seq):
        if shape and shape.edits_keys:
            return False
        return all(is_comparable(item, branch and branch.item_at(index)) for index, item in enumerate(node.items))
    if isinstance(node, Map):
        if len(node.pairs) > len(node.by_key) or not isinstance(node.by_key.get("refNode", node), Map):
            return False
        return all(is_comparable(value, branch and branch.child(key)) for key, value in node.by_key.items())
    return True


def agreed_faults(audit, entry, shape):
    document = next(document for document in audit.ruleset.documents if document.source is entry.source)
    walk = Walk(audit, document)
    walk.value(None, entry, shape, ())
    errors = Draft7Validator({"$ref": shape.address}, registry=REGISTRY).iter_errors(as_read(entry, shape))
    expected = faults(verdict.placed(verdict.Spot(None, entry, shape, ()), errors))
    assert faults(walk.misfits) == expected
    return expected


def entries_of(ruleset):
    loaded = [(entry, shape) for name, shape in entry_shapes().items() for entry in ruleset.loaded[name]]
    return [(entry, shape) for entry, shape in loaded if is_comparable(entry, shape)]


@settings(max_examples=60, deadline=None)
@given(st.randoms(use_true_random=True))
def test_agrees_on_generated_entries(chance):
    audit = Audit(load(mischief.mod(chance) | {"base.rul": None}))
    for entry, shape in entries_of(audit.ruleset):
        agreed_faults(audit, entry, shape)


@pytest.mark.parametrize("value", ["~", "A", "-1", "[A, -1]", "{A: 1}"])
def test_agrees_with_one_value_under_every_key(value):
    lines = (f"{name}: [{mischief.everywhere(shape, value, 2)}]" for name, shape in entry_shapes().items())
    audit = Audit(load("\n".join(lines)))
    sections = audit.ruleset.documents[0].root.by_key
    entries = [(sections[name].items[0], shape) for name, shape in entry_shapes().items()]
    assert sum(len(agreed_faults(audit, *each)) for each in entries if is_comparable(*each)) > 100


@needs_shared
@pytest.mark.parametrize("mod", ["hardmode", "fta"])
def test_agrees_on_real_entries(mod):
    audit = Audit(load_ruleset([SHARED / "mods" / mod], SHARED / "game"))
    for entry, shape in random.Random(1).sample(entries_of(audit.ruleset), 400):
        agreed_faults(audit, entry, shape)


def problems_with(monkeypatch, keywords, place, entry):
    """What the walk says about an item, had its schema these further keywords in this place."""
    schema = copy.deepcopy(FILES["item.json"])
    target = schema
    for step in place:
        target = target[step]
    target |= keywords
    name = f"item-{random.random()}.json"
    monkeypatch.setattr(
        "auditor.ruleset.shapes.schema_file", lambda file: schema if file == name else schema_file(file)
    )
    monkeypatch.setattr(verdict, "_registry", lambda: REGISTRY.with_resource(name, Resource.from_contents(schema)))
    audit = Audit(load(f"items: [{{type: A, {entry}}}]"))
    walk = Walk(audit, audit.ruleset.documents[0])
    walk.value(None, audit.ruleset.loaded["items"][0], shape_of(name), ("items",))
    return [problem.message for problem in walk.results()]


WEIGHT, CATEGORIES = ("properties", "weight"), ("properties", "categories")
GUNS = {"properties": {"battleType": {"const": 1}}, "required": ["battleType"]}


@pytest.mark.parametrize(
    ("keywords", "place", "good", "bad", "words"),
    [
        ({"allOf": [{"maximum": 9}]}, WEIGHT, "weight: 9", "weight: 10", "`weight` is `10`, but must be at most 9"),
        ({"multipleOf": 2}, WEIGHT, "weight: 4", "weight: 3", "must be a multiple of 2"),
        ({"oneOf": [{"minimum": 5}, {"maximum": 9}]}, WEIGHT, "weight: 1", "weight: 7", "`oneOf`"),
        ({"anyOf": [{"minimum": 5}, {"maximum": 1}]}, WEIGHT, "weight: 1", "weight: 3", "`anyOf`"),
        ({"not": {"const": 3}}, WEIGHT, "weight: 4", "weight: 3", "`not`"),
        ({"uniqueItems": True}, CATEGORIES, "categories: [A, B]", "categories: [A, A]", "`uniqueItems`"),
        ({"if": GUNS, "then": {"required": ["size"]}}, (), "battleType: 2", "battleType: 1", "lacks `size`"),
        ({"dependencies": {"power": ["size"]}}, (), "power: 1, size: 1", "power: 1", "`dependencies`"),
        ({"patternProperties": {"^my": {"type": "integer"}}}, (), "myKey: 1", "myKey: x", "needs a whole number"),
        ({"weight": False}, ("properties",), "size: 1", "weight: 1", "`false`"),
    ],
)
def test_keyword_that_the_fast_path_does_not_know_goes_to_jsonschema(monkeypatch, keywords, place, good, bad, words):
    assert problems_with(monkeypatch, keywords, place, good) == []
    (message,) = set(problems_with(monkeypatch, keywords, place, bad))
    assert words in message
