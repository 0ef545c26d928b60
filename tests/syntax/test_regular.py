"""The line reader must give just what libyaml gives, or give up."""

import random

import pytest

from auditor.syntax.document import Document, RefusalError
from auditor.syntax.libyaml import IrregularError, is_doubtful, read_events
from auditor.syntax.line_forms import Forms
from auditor.syntax.nodes import Map, Scalar, Source
from auditor.syntax.regular import LineReader

KEYS = ["a", "type", "1", "-1", "0.5", "a/b.png", "ä", "a", "b", "c", "S&W", "a b "]
PLAIN = ["1", "-1", ".5", "STR_A", "a/b-c.png", "two  words", '"a: b # c"', '""', "[]", "[a]", "[ 1,-2,  é ]", ""]
PLAIN += ['["", a,"b"]', '{a: 1,b:  "c" }']
LESS_PLAIN = [
    "{a}",
    "{}",
    "[a: 1]",
    "*x",
    "&x 1",
    "&x [a]",
    "!add [a]",
    "{a: 1}",
    "[a, [b]]",
    "'a'",
    '"a\\n"',
    "~",
    "a:b",
    "a#b",
    "[a,]",
]
HEADS = ["", "", "", "", "", "", "&x", "&y", "!add", "|", ">-", "|+"]
SLIPS = [*" \n#:-[]{},\"'&*|.\x01\x7f\xa0", "\n  ", "- ", ": ", " #", "\n---\n", "\n...\n", "<<: *x\n", "\n  \n"]


def lines_of(dice, indent, depth=0):
    is_list = depth and dice.random() < 0.4
    for _ in range(dice.randint(1, 3)):
        start = " " * indent + ("-" if is_list else f"{dice.choice(KEYS)}:") + " " * dice.choice([1, 1, 1, 3])
        comment = dice.choice(["", "", "", "", " # a: b", "  "])
        if depth > 2 or dice.random() < 0.6:
            value = dice.choice(LESS_PLAIN if dice.random() < 0.15 else PLAIN)
            below = "\n" + " " * (indent + 2) if dice.random() < 0.05 else ""
            yield (start + below + value).rstrip() + comment
        elif is_list and dice.random() < 0.7:
            first, *rest = lines_of(dice, len(start), depth + 1)
            yield from (start + first.lstrip(), *rest)
        else:
            yield (start + dice.choice(HEADS)).rstrip() + comment
            yield from lines_of(dice, indent + dice.choice([0, 1, 2, 2, 2]), depth + 1)
        if dice.random() < 0.1:
            yield " " * dice.randrange(6) + dice.choice(["", "# - a"])


def some_text(dice):
    text = dice.choice(["", "top: &x {k: 1}\n"]) + "\n".join(lines_of(dice, 0)) + dice.choice(["", "\n", "\n\n"])
    for _ in range(dice.choice([0, 0, 1, 2])):
        at = dice.randrange(len(text) + 1)
        text = text[:at] + dice.choice(["", *SLIPS]) + text[at + dice.randrange(2) :]
    return text


def described(node):
    if node is None:
        return None
    if isinstance(node, Scalar):
        return node.line, node.column, node.text, node.style
    parts = [part for pair in node.pairs for part in pair] if isinstance(node, Map) else node.items
    return type(node), node.line, node.column, node.tag, [described(part) for part in parts]


def reading(read, text):
    document = Document(Source("a.rul", "a.rul", "mod", text), None)
    try:
        root = read(document)
    except (IrregularError, RefusalError):
        return None
    anchors = [(each.name, each.place.line, each.place.column, each.uses) for each in document.anchors]
    phrases = [described(phrase) for phrase in document.phrases]
    return described(root), anchors, phrases, len(document.aliased), len(document.problems)


KNOWN = Forms()  # as in a load, what one text has taught serves the next


def by_lines(document):
    return LineReader(document, KNOWN).root()


@pytest.mark.parametrize("seed", range(3))
def test_random_texts_read_as_with_libyaml(seed):
    dice, read = random.Random(seed), 0
    for text in (some_text(dice) for _ in range(1000)):
        if not is_doubtful(text) and (found := reading(by_lines, text)):
            assert found == reading(read_events, text), text
            read += 1
    assert read > 300


@pytest.mark.parametrize("levels", [62, 63, 64, 65, 2000])
@pytest.mark.parametrize("last", ["a", "[a]", "[[a]]"])
def test_it_nests_no_deeper_than_libyaml(levels, last):
    text = f"a:\n{'- ' * levels}{last}\n"
    assert reading(by_lines, text) in (None, reading(read_events, text))
