"""Text from a mod stays text wherever it lands."""

import json
import re

# Control characters but tab, line separators, marks that hide or reorder text, and what no encoding can hold.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0a-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)
# CI runners obey a log line that starts with `::`, and the older `##[` and `##vso[` anywhere in a line.
_RUNNER_COMMAND = re.compile(r"(^\s*:|##|##vso)((?<=:):|(?<!:)\[)", re.IGNORECASE)
# An underscore inside a word is never emphasis, and ids are full of them.
_MARKDOWN_SYNTAX = re.compile(r"[\\`*\[\]<>|~&#!$]|(?<![^\W_])_|_(?![^\W_])|:(?=\S)|(?<=www)\.|^[-+=]|(?<=\d)[.)](?= )")
_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|\t")


def _spelled_out(character: str) -> str:
    code = ord(character)
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}"


def printable(text: str) -> str:
    """One line with nothing invisible in it. XML 1.0 allows all that is left."""
    return _UNPRINTABLE.sub(lambda match: _spelled_out(match[0]), text)


def terminal(text: str) -> str:
    """One line that neither a terminal nor a CI runner takes for a command."""
    return _RUNNER_COMMAND.sub(lambda match: match[1] + _spelled_out(match[2]), printable(text))


def json_text(value: object, indent: int | None = None) -> str:
    """JSON in ASCII that reads back unchanged, and that a CI runner does not obey either."""
    return json.dumps(value, indent=indent).replace("##", "#\\u0023")


def csv_cell(text: str) -> str:
    """A cell of text that a spreadsheet does not take for a formula. Numbers should not come through here."""
    text = terminal(text)
    return f"'{text}" if _FORMULA.match(text) else text


def markdown(text: str) -> str:
    """Literal text for a paragraph or a table cell."""
    escaped = _MARKDOWN_SYNTAX.sub(r"\\\g<0>", terminal(text).strip("\t"))
    return escaped.replace("@", "@&#8203;")  # a backslash does not stop a mention


def markdown_code(text: str) -> str:
    """A code span, or literal text where a span could end early or split a table cell."""
    return f"`{terminal(text)}`" if text.strip() and not {"`", "|"} & set(text) else markdown(text)


def markdown_message(message: str) -> str:
    """One of our messages: what it has in backticks stays code, and the rest is literal."""
    parts = message.split("`")
    if len(parts) % 2 == 0:
        return markdown(message)
    return "".join(markdown_code(part) if index % 2 else markdown(part) for index, part in enumerate(parts))


def workflow_data(text: str) -> str:
    """The message of a GitHub workflow command; it may have several lines."""
    return "%0A".join(terminal(line).replace("%", "%25") for line in text.split("\n"))


def workflow_property(text: str) -> str:
    """The value of a property of a GitHub workflow command."""
    return workflow_data(text).replace(":", "%3A").replace(",", "%2C")
