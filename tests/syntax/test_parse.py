"""What the engine's parser reads, what it refuses, and where the blame goes."""

import pytest

from tests.trees import parsed, plain

READ = [
    ("", None),
    ("# only a comment\n", None),
    ("---\na: 1\n", {"a": "1"}),
    ("a: 1\n...\n", {"a": "1"}),
    ("a:\n- x\n- y\nb:\n", {"a": ["x", "y"], "b": ""}),
    ("a: [1,\n2]\nb: {c: [], d: }\n", {"a": ["1", "2"], "b": {"c": [], "d": ""}}),
    ("a: [1, 2] \nb:\n  - [3] # fine\n", {"a": ["1", "2"], "b": [["3"]]}),
    ("a: {b: 1,, c: 2}\n", {"a": {"b": "1", "": "", "c": "2"}}),
    ("a: 'it''s'\nb: \"x\\ty\\u00e9\"\n", {"a": "it's", "b": "x\ty\xe9"}),
    ("a: one\n  two\n\n  three\n", {"a": "one two\nthree"}),
    ("a: |\n  x\n   y\n\nb: >-\n  x\n  y\n", {"a": "x\n y\n", "b": "x y"}),
    ("a: 1\t# tab\nb: 2\t\n", {"a": "1", "b": "2"}),
    ("a: &n 1\nb: *n\nc: &n 2\nd: *n\n", {"a": "1", "b": "1", "c": "2", "d": "2"}),
    ("a: &x.y [1]\nb: *x.y\n", {"a": ["1"], "b": ["1"]}),
    ("a: &m {x: 1, y: 1}\nb:\n  <<: *m\n  y: 2\n", {"a": {"x": "1", "y": "1"}, "b": {"x": "1", "y": "2"}}),
    ("a:\n  - x\n  -y\n", {"a": ["x", "y"]}),
    ("a:\n- x\n-b: 1\n", {"a": ["x", {"b": "1"}]}),
    ("a: x\0y\n", {"a": "x\0y"}),
]

# The text, the line to change, and a word of the message.
REFUSED = [
    ("a:\n  - b: 1\n - b: 2\n", 3, "indentation"),
    ("a:\n  b: 1\n   c: 2\n", 3, "deeper"),
    ("a:\n  - b: 1\n- b: 2\n", 3, "dash"),
    ("a:\n  - b: 1\n  c: 2\n", 3, "no dash"),
    ("a:\n  b: 1\n\tc: 2\n  d: 3\n", 3, "tab"),
    ("a:\n  b: 1\n  c:2\n  d: 3\n", 3, "no space after this colon"),
    ("a:\n  b: 1\n  c:\xa02\n  d: 3\n", 3, "looks like a space"),
    ("a:\n  b\n    c: 1\n", 2, "no colon"),
    ("a: [1, 2\nb: 3\nc: 4\n", 1, "never closed"),
    ('a: "x\nb: 3\n', 1, "never closed"),
    ("a: [1,, 2]\n", 1, "no value before this comma"),
    ('a: 1\nb: "x" y\n', 2, "more text"),
    ('a: 1\nb: "Maps\\Jungle"\n', 2, "`\\J` means nothing"),
    ("a: |\n  x;\n# off\n  y;\n", 3, "ends it early"),
    ("a: 1\n<<<<<<< HEAD\nb: 2\n", 2, "merge conflict"),
    ("```yaml\n# guns\na: 1\n```\n", 1, "forum"),
    ("a: 1\n---\nb: 2\n", 2, "second YAML document"),
    ("a: *late\nb: &late 1\n", 1, "no anchor `&late`"),
    ("a: &a\n  refNode: *a\n", 2, "for ever"),
    ("a:\n  <<: {b: 1}\n", 2, "only an alias"),
]

STRAY = [
    ("a:\n  - [1, 2] \nb: 1\n", {"a": [["1", "2"]], "b": "1"}, (2, 11)),
    ("a:\n  - {x: 1} \nb: 1\n", {"a": [{"x": "1"}], "b": "1"}, (2, 11)),
    ("a:\n  x: 1\n  y:\t2\n", {"a": {"x": "1", "y": "2"}}, (3, 5)),
    ("a:\n  - x: 1\n\t\nb: 1\n", {"a": [{"x": "1"}], "b": "1"}, (3, 1)),
    ("a: [1]# note\n", {"a": ["1"]}, (1, 7)),
]


@pytest.mark.parametrize(("text", "value"), READ)
def test_what_the_game_reads(text, value):
    document = parsed(text)
    assert (plain(document.root), document.problems) == (value, [])


@pytest.mark.parametrize(("text", "line", "words"), REFUSED)
def test_refusal_names_the_cause_on_the_line_to_change(text, line, words):
    document = parsed(text)
    (problem,) = document.problems
    assert (document.broken, problem.rule, problem.node.line) == (True, "yaml-syntax", line)
    assert words in problem.message


@pytest.mark.parametrize(("text", "value", "place"), STRAY)
def test_stray_white_space_is_reported_and_the_rest_is_read(text, value, place):
    document = parsed(text)
    (problem,) = document.problems
    assert (problem.rule, (problem.node.line, problem.node.column)) == ("stray-white-space", place)
    assert plain(document.root) == value


def test_misspelt_alias_gets_the_nearest_anchor():
    assert parsed("a: &resists 1\nb: *resist\n").problems[0].help == "Did you mean `*resists`?"


def test_merge_key_overrides_what_stands_above_it():
    document = parsed("m: &m {y: 1}\nb:\n  y: 2\n  x: 3\n  <<: *m\n")
    assert plain(document.root)["b"] == {"x": "3", "y": "1"}
    assert [(problem.rule, problem.node.line) for problem in document.problems] == [("overridden-by-merge", 3)]


def test_second_colon_swallows_the_keys_below():
    document = parsed("a:\n  b: Note: x\n  c: 1\n")
    assert plain(document.root) == {"a": {"b": {"Note": "x", "c": "1"}}}
    assert [(problem.rule, problem.node.line) for problem in document.problems] == [("misread-line", 2)]


@pytest.mark.parametrize("irregular", ["", "z: 1\t\n"])
def test_columns_count_characters_and_an_alias_is_its_anchors_node(irregular):
    root = parsed("é€: &n [ü, 2]\nb: *n\n" + irregular).root
    assert (root.get("b").items[1].line, root.get("b").items[1].column) == (1, 12)
    assert root.get("b") is root.get("é€")
