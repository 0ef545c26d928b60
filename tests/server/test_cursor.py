"""What fits at the cursor, in text that need not parse; and places as editors count them."""

from pathlib import PurePath

import pytest
from lsprotocol import types

from auditor.findings import Finding
from auditor.server.cursor import spot_at
from auditor.server.diagnostics import moved_along
from auditor.server.navigation import anchor_of
from auditor.server.texts import Text, path_of


def spot(text):
    before = text[: text.index("^")].split("\n")
    return spot_at(text.replace("^", "").split("\n"), len(before), len(before[-1]) + 1, "ruleset.json")


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("ite^", "items"),
        ("items:\n  - ^", "type"),
        ("items:\n- type: A\n  requires:\n  - B\n  ^", "power"),
        ("items:\n  - &a\n    type: A\n\n# note\n    damageAlter:\n      To^St", "ToStun"),
        ("items:\n  - {type: A, damageAlter: {ToStun: 1}, ^", "power"),
        ("items:\n  - type: A\n    requires: [B\n    ^", "power"),
        ("items:\n  - type: A\n    refNode:\n      ^", "power"),
        ("armors:\n  - type: A\nitems:\n  - type: B\n    ^power: 1", "clipSize"),
    ],
)
def test_keys(text, key):
    assert key in spot(text).block.properties


@pytest.mark.parametrize(
    ("text", "word", "sections"),
    [
        ("items:\n  - type: A\n    requires: [B, ^", "", ["research"]),
        ("items:\n  - type: A\n    requires: [^]", "", ["research"]),
        ("items:\n  - type: A\n    requires: [B^]", "B", ["research"]),
        ("items:\n  - type: A\n    requires: !add\n    - 'S^TR'", "STR", ["research"]),
        ("items:\n  - type: A\n    requires: [\n      B,\n      C^\n    ]", "C", ["research"]),
        ("units:\n  - type: A\n    armor: ^ # note", "", ["armors"]),
        ("units:\n  - armor: Two wor^ds # note", "Two words", ["armors"]),
        ("manufacture:\n  - name: A\n    producedItems:\n      STR^: 1", "STR", ["items"]),
        ("items:\n  - delete: ^A", "A", ["items"]),
        ("items:\n  - type: A\n    power: ^", "", []),
        ("nonsense:\n  - a: ^", "", []),
    ],
)
def test_ids(text, word, sections):
    found = spot(text)
    assert (found.word, found.sections[:1]) == (word, sections)


def test_nothing_fits_in_a_comment():
    assert spot("items:\n  - type: A # re^") is None


def test_an_alias_leads_to_the_last_anchor_above():
    assert anchor_of(["a: &x 1", "b: &xy [&x 2]", "# &x", "c: *x", "d: &x 3"], 4, 4, "*x") == (2, 9)


@pytest.mark.parametrize(("encoding", "units"), [("utf-8", 9), ("utf-16", 4), ("utf-32", 3)])
def test_columns_in_each_encoding(encoding, units):
    text = Text("\ufeffa\r\nЖ😀\u2028b\rc", encoding)
    assert text.position(2, 4) == types.Position(1, units)
    assert text.place(types.Position(1, units)) == (2, 4)
    assert text.edited(text.range(2, 4, 3, 1), "-") == "\ufeffa\r\nЖ😀\u2028-c"
    assert text.edited(text.range(1, 1, 1, 2), "-").startswith("\ufeff-\r")


def test_uris():
    assert path_of("file:///c%3A/My%20Mods/%D0%96/a.rul") == PurePath("c:/My Mods/Ж/a.rul")
    assert path_of("file:///C:/a.rul") == PurePath("c:/a.rul")
    assert path_of("git:/c%3A/a.rul?x") is None


def test_earlier_findings_move_with_their_lines():
    findings = [Finding("", "note", "", "", line, 1, 2, None, None, None, "", "", "", "") for line in (1, 2, 3)]
    assert [each.line for each in moved_along(findings, Text("a\nb\nc"), Text("a\nB\nnew\nc"))] == [1, 4]
