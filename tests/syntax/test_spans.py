"""Where nodes start and end, and which bytes that is."""

import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from auditor.syntax.dialect.block import dialect_ends
from auditor.syntax.encoding import Stored
from auditor.syntax.nodes import Scalar, items_of, pairs_of
from auditor.syntax.spans import span_of, value_span
from tests.support import ROOT
from tests.trees import parsed

VALUES = [
    "plain words",
    "one\n  two",
    "'it''s # so'",
    '"a \\" b\n  c"',
    "''",
    "|\n  x\n\n   y",
    ">-\n  x",
    "&n 5",
    "&n",
    "!add [1, [2, 3], {b: c}]",
    "[1,\n  2 ]",
    "{}",
    "*first",
]
BLOCKS = ["- 1\n  - [2]", "b: 1 # inside\n  c:\n    - d: *first", "b:", "- x\n  -", "b: |\n    x"]
BOTH_PARSERS = pytest.mark.parametrize("irregular", ["", "z: 1\t\n"])


def nodes(node):
    yield node
    for child in [*items_of(node), *(part for pair in pairs_of(node) for part in pair)]:
        yield from nodes(child)


@BOTH_PARSERS
@pytest.mark.parametrize("written", [f" {value}" for value in VALUES] + [f"\n  {block}" for block in BLOCKS])
def test_a_span_is_the_value_as_written(written, irregular):
    root = parsed(f"é: &first 1\na:{written}\n\n# note\nlast: 2  # note\n{irregular}").root
    assert span_of(root.get("a")).text == ("&first 1" if written == " *first" else written.strip())
    assert (span_of(root.key("a")).text, span_of(root.get("last")).text) == ("a", "2")


@BOTH_PARSERS
def test_the_value_of_a_scalar_starts_after_its_anchor(irregular):
    root = parsed(f"a: &n !t '5'\nb:\nc: &m # note\n  6\n{irregular}").root
    assert [value_span(root.get(key)).text for key in "abc"] == ["'5'", "", "6"]


def test_both_parsers_agree_on_the_example_mod():
    for path in (ROOT / "examples").rglob("*.rul"):
        document = parsed(path.read_bytes())
        spans = [span_of(node) for node in nodes(document.root)]
        document.source.ends = dialect_ends(document.source)
        assert spans == [span_of(node) for node in nodes(document.root)]


LINE_ENDS = st.sampled_from([b"\n", b"\r\n", b"\r", b"\r\r\n"])
WORDS = st.lists(st.sampled_from([b"a", "é".encode(), "𝄞".encode(), b"\xe9", b"\x81", b"\xf0\x9d"]), min_size=1).map(
    b"".join
)


@given(st.lists(st.tuples(WORDS, LINE_ENDS), min_size=1, max_size=6), st.sampled_from([b"", codecs.BOM_UTF8]))
def test_a_span_gives_the_very_bytes_of_a_value(lines, bom):
    data = bom + b"".join(b"k%d%s: x%sx%s" % (at, b"\xc3\xa9", word, end) for at, (word, end) in enumerate(lines))
    values = [node for node in nodes(parsed(data).root) if isinstance(node, Scalar)][1::2]
    assert [data[slice(*span_of(value).byte_range)] for value in values] == [b"x%sx" % word for word, _ in lines]


PIECES = st.sampled_from([b"a", b"\0", b"\r", b"\n", b"\xe9", b"\xd8", b"\xdc", "€".encode()])
BOMS = st.sampled_from([b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_LE])


@given(BOMS, st.lists(PIECES, max_size=20).map(b"".join))
def test_the_places_of_any_text_cut_its_bytes_into_its_characters(bom, body):
    stored = Stored(bom + body)
    lines = stored.text().split("\n")
    cuts = [stored.byte_offset(row, at) for row, line in enumerate(lines, 1) for at in range(1, len(line) + 2)]
    assert (cuts[0], cuts[-1], cuts) == (len(stored.bom), len(stored.data), sorted(set(cuts)))
    for char, start, end in zip(stored.text(), cuts, cuts[1:], strict=False):
        if char.isascii() and char != "\n":
            assert stored.data[start:end] == stored.encode(char)


@pytest.mark.parametrize(
    ("data", "kept", "new"),
    [
        (b"", ("UTF-8", b"", "\n"), b"\xc3\xa9\n"),
        (b"\xef\xbb\xbfa\r\nb\nc\r\n", ("UTF-8", codecs.BOM_UTF8, "\r\n"), b"\xc3\xa9\r\n"),
        (b"\xe9\r", ("Windows-1252", b"", "\r"), b"\xe9\r"),
        (b"\xff\xfea\0", ("UTF-16LE", codecs.BOM_UTF16_LE, "\n"), b"\xe9\0\n\0"),
    ],
)
def test_new_text_is_stored_as_the_file_is(data, kept, new):
    stored = parsed(data).source.stored
    assert ((stored.encoding, stored.bom, stored.line_end), stored.encode("é\n")) == (kept, new)
