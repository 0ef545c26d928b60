import pytest

from auditor.syntax.scalars import ignored_float_tail, read_bool, read_float, read_int


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[("010", 10), ("+7", 7), ("-0x10", -16), ("0b11", 3), ("4294967297", 1), ("1" + "0" * 5000, 0)],
        *[("4.0", None), ("1_000", None), ("1e3", None), ("", None), ("٣", None)],
    ],
    ids=lambda value: ascii(value)[:12],
)
def test_integers(text, value):
    assert read_int(text) == value


@pytest.mark.parametrize(
    ("text", "value", "tail"),
    [(".5", 0.5, ""), ("1e2", 100, ""), ("0,5", 0, ",5"), ("1.2.3", 1.2, ".3"), ("1e60", None, ""), ("x", None, "")],
)
def test_floats_stop_at_the_first_character_that_does_not_fit(text, value, tail):
    assert (read_float(text), ignored_float_tail(text)) == (value, tail)


@pytest.mark.parametrize(
    ("text", "value"), [("True", True), ("FALSE", False), ("2", True), ("yes", None), ("tRue", None)]
)
def test_booleans(text, value):
    assert read_bool(text) is value
