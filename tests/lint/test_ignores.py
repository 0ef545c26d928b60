import pytest

from auditor import api
from tests.support import write_mod

RULES = ("unknown-key", "unused-ignore", "invalid-ignore", "duplicate-key")


@pytest.fixture
def left(tmp_path):
    """What is still reported. In the text, `@` stands for the usual comment."""

    def check(text, **files):
        text = text.replace("@", "# oxce-audit: ignore[unknown-key] on purpose")
        mod = write_mod(tmp_path / "mod", {"example.rul": text.encode(), **files})
        findings = api.check(api.load(mod), damage=False).findings
        return [(finding.rule, finding.line) for finding in findings if finding.rule in RULES]

    return check


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("items:\n  - type: A\n    x1: 1 @\n    x2: 1\n", [4]),
        ("items:\r\n  - type: A\r\n    @\r\n\r\n    # more\r\n    x1: 1\r\n    x2: 1\r\n", [7]),
        ("items:\n  - type: A @\n    x1: 1\n# gap\n    x2: 1\n  - type: B\n    x1: 1\n", [7]),
        ("items:\n  @\n  - type: A\n    x1: 1\n  - type: B\n    x1: 1\n", [6]),
        ("items:\n  - x1: 1\n    type: A @\n    x2: 1\n  - type: B\n    x1: 1\n", [6]),
        ("items:\n  - type: A\n    damageAlter: @\n      x1: 1\n    x2: 1\n", [5]),
        ("items: @\n- type: A\n  x1: 1\n- type: B\n  x1: 1\nunits:\n- type: C\n  x1: 1\n", [8]),
        ("items:\n  - type: A\n    x1: it's @, isn't it\n", []),
        ("items:\n  - type: A\n    x1: 1 # was 2 @\n", []),
        ('items:\n  - type: A\n    x1: "text @"\n', [3]),
    ],
)
def test_what_a_comment_covers(left, text, lines):
    assert left(text) == [("unknown-key", line) for line in lines]


def test_each_rule_of_a_comment_counts_for_itself(left):
    text = "items:\n  - type: A\n    x1: 1 # oxce-audit: ignore[duplicate-key, unknown-key,nonsense]\n"
    assert left(text) == [("unused-ignore", 3), ("invalid-ignore", 3)]


@pytest.mark.parametrize("comment", ["ignore", "ignore[]", "ignore unknown-key", "disable[unknown-key]"])
def test_a_malformed_comment_is_reported(left, comment):
    assert left(f"items:\n  - type: A\n    x1: 1 # oxce-audit: {comment}\n") == [
        ("unknown-key", 3),
        ("invalid-ignore", 3),
    ]


def test_a_comment_at_the_end_of_a_file_is_unused(left):
    assert left("items:\n  - type: A\n@") == [("unused-ignore", 3)]


def test_nothing_is_called_unused_while_the_master_is_missing(left):
    assert left("items:\n  - type: A @\n", **{"metadata.yml": "master: absent"}) == []


def test_a_rule_that_is_switched_off_still_uses_its_comment(left):
    assert left("items:\n  - type: A\n    x1: 1 @\n", **{"oxce-audit.toml": "rules.unknown-key = 'off'"}) == []


def test_works_in_the_metadata(left):
    assert left("", **{"metadata.yml": "isMaster: true\nluck: 1 # oxce-audit: ignore[unknown-key]"}) == []
