"""A mod's own schemas: what they see, where failures point, and what a bad schema gets."""

import json
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor import api
from auditor.errors import AuditError
from auditor.queries import house_rules
from tests.disk import make_link
from tests.support import write_mod

CONFIG = '[[schemas]]\nsection = "items"\nfile = "house/main.json"\n'
RIFLES = {"required": ["costSell"], "properties": {"weight": {"maximum": 20}}}
ITEM = "items: [{type: A, weight: 30}]"


def check(tmp_path, schema, rules=ITEM, config=CONFIG, files=()):
    text = schema if isinstance(schema, str) else json.dumps(schema, indent=1)
    mod = write_mod(
        tmp_path / "mod", {"a.rul": rules, "oxce-audit.toml": config, "house/main.json": text} | dict(files)
    )
    return [found for found in api.check(api.load([mod]), damage=False).findings if "house" in found.rule]


def test_failure_is_an_error_at_the_line_that_set_the_value(tmp_path):
    rules = """
        heavy: &heavy
          weight: "30"
        items:
          - {type: A, costSell: 1, refNode: *heavy}
          - {type: B, weight: 99}
          - {override: B, weight: 5}
    """
    found = [(each.severity, each.line, each.entry, each.message) for each in check(tmp_path, RIFLES, rules)]
    assert found == [
        ("error", 2, "A", "By `house/main.json`, `weight` of `A` is `30`, but must be at most 20."),
        ("error", 6, "B", "By `house/main.json`, `B` lacks `costSell`."),
    ]


@pytest.mark.parametrize(
    ("selectors", "entries"),
    [
        ("", "A1 A2 B"),
        ('ids = "A*"', "A1 A2"),
        ('categories = ["RIFLE*"]', "A1 B"),
        ('ids = "A*"\ncategories = "RIFLES"', "A1"),
    ],
)
def test_selectors(tmp_path, selectors, entries):
    rules = "items: [{type: A1, categories: [RIFLES]}, {type: A2}, {type: B}, {type: B, categories: !add [RIFLES]}]"
    assert [found.entry for found in check(tmp_path, RIFLES, rules, CONFIG + selectors)] == entries.split()


@pytest.mark.parametrize(
    ("schema", "good", "bad", "words"),
    [
        ({"properties": {"tags": {"properties": {"T": {"minimum": 2}}}}}, "tags: {T: 2}", "tags: {T: 1}", "at least 2"),
        ({"properties": {"twoHanded": {"const": True}}}, "twoHanded: 1", "twoHanded: 0", "must be true"),
        ({"properties": {"size": {"exclusiveMaximum": 1}}}, "size: .5", "size: 1.0", "below 1"),
        ({"properties": {"name": {"pattern": "^(?!X)"}}}, "name: Y", "name: X", "must match `^(?!X)`"),
        ({"dependencies": {"power": ["size"]}}, "size: 1", "power: 1", "'size' is a dependency"),
        ({"dependentRequired": {"power": ["size"]}}, "size: 1", "power: 1", "'size' is a dependency"),
        ({"properties": {"type": {}, "size": {}}, "additionalProperties": False}, "size: 1", "power: 1", "`power` of"),
        ({"patternProperties": {"^cost": {"minimum": 1}}}, "costBuy: 1", "costBuy: 0", "`costBuy` of"),
        ({"propertyNames": {"not": {"const": "power"}}}, "size: 1", "power: 1", "a key of `A`"),
        ({"properties": {"categories": {"uniqueItems": True}}}, "categories: [X]", "categories: [X, X]", "twice"),
        ({"properties": {"size": {"multipleOf": 0.5}}}, "size: 1.5", "size: .nan", "cannot work with a number"),
    ],
)
def test_keywords(tmp_path, schema, good, bad, words):
    assert check(tmp_path, schema, f"items: [{{new: A, {good}}}]") == []
    (finding,) = check(tmp_path, schema, f"items: [{{new: A, {bad}}}]")
    assert words in finding.message


def test_two_rules_that_fail_at_one_place_are_both_named(tmp_path):
    config, files = CONFIG + CONFIG.replace("main", "other"), {"house/other.json": '{"required": ["size"]}'}
    (finding,) = check(tmp_path, RIFLES, "items: [{type: A}]", config, files)
    assert "`costSell`" in finding.message
    assert "`size`" in finding.message


def test_ref_follows_relative_paths(tmp_path):
    files = {"common parts.json": '{"$defs": {"light": {"maximum": 20, "description": "Keep it light."}}}'}
    schema = {"properties": {"weight": {"$ref": "../common%20parts.json#/$defs/light"}, "ammo": {"$ref": "#"}}}
    (finding,) = check(tmp_path, schema, files=files)
    assert finding.help == "Keep it light."


@pytest.mark.parametrize(
    ("schema", "place", "words"),
    [
        ('{\n "required": [,]}', "2:15", "not valid JSON"),
        ("[" * 100_000, "1:1", "nested too deeply"),
        ({"properties": {"weight": {"maximum": "20"}}}, "4:15", "not a valid schema"),
        ({"properties": {"weight": {"maximun": 20}}}, "4:15", "Did you mean `maximum`?"),
        ({"$schema": "http://json-schema.org/draft-07/schema#", "prefixItems": [{}]}, "3:17", "another draft"),
        ({"$schema": "mine"}, "2:13", "no draft"),
        ({"pattern": "("}, "2:13", "pattern cannot be used"),
        ({"pattern": "((a{999}){999}){999}"}, "2:13", "multiply"),
        ({"$ref": "#/nowhere"}, "2:10", "no such place"),
        ({"$ref": "#/required", "required": []}, "2:10", "no schema"),
        ({"$ref": "#/examples/0", "examples": [{"maximum": []}]}, "5:15", "not a valid schema"),
        ({"$ref": "absent.json"}, "2:10", "no file"),
        ({"$ref": "https://example.invalid/a.json"}, "2:10", "inside the repository"),
        ({"$ref": "//example.invalid/a.json"}, "2:10", "inside the repository"),
        ({"$ref": "../../outside.json"}, "2:10", "inside the repository"),
        ({"$ref": "%2e%2e/%2e%2e/outside.json"}, "2:10", "leads outside"),
        ({"not": {"$id": "https://example.invalid/", "$ref": "a.json"}}, "4:11", "inside the repository"),
        ({"allOf": [{"$ref": "#"}]}, "3:3", "circle"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_schema_is_an_error_at_its_place(tmp_path, schema, place, words):
    (tmp_path / "outside.json").write_text("{}")
    with pytest.raises(AuditError) as raised:
        check(tmp_path, schema)
    assert f"house/main.json:{place}: " in str(raised.value)
    assert words in str(raised.value)


@pytest.mark.parametrize("config", [CONFIG, CONFIG.replace("main", "link")])
def test_link_does_not_lead_out_of_the_repository(tmp_path, config):
    (tmp_path / "outside.json").write_text("{}")
    (tmp_path / "mod" / "house").mkdir(parents=True)
    make_link(tmp_path / "mod" / "house" / "link.json", "../../outside.json")
    with pytest.raises(AuditError, match="leads outside"):
        check(tmp_path, {"$ref": "link.json"}, config=config)


@pytest.mark.parametrize(
    ("config", "words"),
    [
        (CONFIG.replace("items", "item"), r"2:11: .*Did you mean `items`"),
        (CONFIG.replace("main", "absent"), r"3:8: There is no file"),
        (CONFIG.replace("items", "armors") + "categories = 'X'", r"4:1: .*have no categories"),
        ("[[schemas]]\nsection = 'items'", r"1:3: A house rule needs"),
    ],
)
def test_bad_configuration_is_an_error_at_its_place(tmp_path, config, words):
    with pytest.raises(AuditError, match=words):
        check(tmp_path, {}, config=config)


SLOW = {"$schema": "http://json-schema.org/draft-07/schema#", "pattern": "^(A|AA)+$"}
DOUBLING = {str(level): {"allOf": [{"$ref": f"#/$defs/{level + 1}"}] * 2} for level in range(40)} | {
    "40": {"type": "object"}
}


@pytest.mark.parametrize("schema", [{"properties": {"type": SLOW}}, {"$ref": "#/$defs/0", "$defs": DOUBLING}])
def test_endless_work_is_given_up_and_fails(tmp_path, monkeypatch, schema):
    monkeypatch.setattr(house_rules, "SECONDS_FOR_AN_ENTRY", 0.05)
    (finding,) = check(tmp_path, schema, f"items: [{{type: {'A' * 80}B}}]")
    assert (finding.severity, finding.path_in_mod, finding.line) == ("error", "oxce-audit.toml", 3)


WORDS = """
    $ref $id $defs $anchor $dynamicRef definitions properties patternProperties additionalProperties items allOf
    oneOf not if then else dependencies required enum const type pattern maximum contains unevaluatedProperties
    propertyNames description weight categories
""".split()  # noqa: SIM905
DRAFTS = [{}, *({"$schema": f"http://json-schema.org/draft-0{number}/schema#"} for number in (4, 7))]


def random_schema(chance, depth=3):
    kind = chance.randrange(6 if depth else 2)
    if kind < 2:
        return chance.choice([True, False, 1, "#", "#/$defs", "#/not", "weight", "object", "//[", ["size"], {}, None])
    if kind == 2:
        return [random_schema(chance, depth - 1)]
    return {chance.choice(WORDS): random_schema(chance, depth - 1) for _ in range(chance.randint(1, 2))}


@settings(max_examples=100, deadline=None)
@given(st.randoms(use_true_random=True))
def test_any_schema_gives_findings_or_an_error_that_names_its_file(chance):
    schema = chance.choice(DRAFTS) | {chance.choice(WORDS): random_schema(chance)}
    with tempfile.TemporaryDirectory() as folder:
        try:
            said = [
                found.message for found in check(Path(folder), schema, "items: [{type: A, weight: 3, categories: [X]}]")
            ]
        except AuditError as error:
            said = [str(error)]
    assert all("house/main.json" in message for message in said)
