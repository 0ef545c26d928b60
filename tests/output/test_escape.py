from xml.etree import ElementTree
from xml.sax.saxutils import escape as xml_escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from auditor.output import escape

MARKUP = st.lists(st.sampled_from([*"`\\|*_[]()<>!#&~ -\n@a1.", "<b>", "&lt;", "http://a.invalid"])).map("".join)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Плазма é\tSTR_RIFLE", "Плазма é\tSTR_RIFLE"),
        ("\x1b[31mred", "\\x1b[31mred"),
        ("a\r\nb\x9b", "a\\x0d\\x0ab\\x9b"),
        ("a\u202eb\udc80", "a\\u202eb\\udc80"),
        ("  ::error::x", "  :\\x3aerror::x"),
        ("a ##[error]x", "a ##\\x5berror]x"),
        ("a::b :[", "a::b :["),
    ],
)
def test_terminal(text, shown):
    assert escape.terminal(text) == shown


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\tx"])
def test_a_formula_in_a_csv_cell_becomes_text(text):
    assert escape.csv_cell(text) == f"'{text}"


def test_ordinary_ids_are_left_alone():
    assert escape.csv_cell("STR_A-1") == escape.markdown("STR_A-1") == "STR_A-1"


def test_workflow_commands_stay_one_command():
    assert escape.workflow_data("5%\nb\r") == "5%25%0Ab\\x0d"
    assert escape.workflow_property("a,b::c") == "a%2Cb%3A%3Ac"


@settings(derandomize=True, deadline=None)
@given(st.text(st.characters()))
def test_printable_text_is_valid_in_xml(text):
    shown = escape.printable(text)
    assert ElementTree.fromstring(f"<a>{xml_escape(shown)}</a>").text == (shown or None)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(MARKUP, st.sampled_from([escape.markdown, escape.markdown_code, escape.markdown_message]))
def test_markup_in_a_table_cell_renders_as_text(text, escaped):
    table = f"| a | b |\n| - | - |\n| {escaped(text)} | end |"
    cells = [token for token in MarkdownIt().enable(["table", "strikethrough"]).parse(table) if token.type == "inline"]
    assert cells[3].content == "end"
    assert {child.type for child in cells[2].children} <= {"text", "code_inline"}


def test_a_message_keeps_its_code_spans():
    assert escape.markdown_message("`a<b>` is *not* @me") == "`a<b>` is \\*not\\* @&#8203;me"
