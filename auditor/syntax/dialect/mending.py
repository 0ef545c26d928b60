"""Fixes for the typing slips that `blame` finds. It only guesses at a cause, so most of them are unsafe."""

import re

from auditor.findings import Edit, Fix
from auditor.syntax.nodes import Node, Position, Source

_NO_BREAK_SPACE = "\xa0"
# Up to the value: the indentation, dashes, and a key. No text of the author's can hold a space here.
_LAYOUT = re.compile(r"(?:[ \xa0]|-(?=[ \xa0]))*(?:\w+:[ \xa0]+)?")
_INDENTATION = re.compile(r"[ \t]*")
_STARTS_WITH_SPACE = re.compile(r"\n +[^\s#]")
_BARE_FENCE = re.compile(r"(?:```\w*|\[/?code\]) *")
_TO_FIRST_KEY = re.compile(r" *(?:- +)*")
_OPENS_BLOCK = re.compile(r"[^#]*: *(?:[&!]\S+ *)*(?:#.*)?")


def ordinary_spaces(place: Node) -> Fix | None:
    """Text from a web page has no-break spaces in line after line, so this mends the adjoining lines too."""
    edits = []
    for number in range(place.line, place.source.line_count + 1):
        layout = _start(_LAYOUT, place.source.line_text(number))
        if _NO_BREAK_SPACE not in layout:
            break
        edits.append(Edit(number, 1, number, len(layout) + 1, layout.replace(_NO_BREAK_SPACE, " ")))
    return Fix("Write ordinary spaces", True, tuple(edits)) if edits else None


def space_after(place: Node) -> Fix:
    """After a colon or a dash. It takes the place of tabs there."""
    tabs = _start(_INDENTATION, place.source.line_text(place.line)[place.column :])
    edit = Edit(place.line, place.column + 1, place.line, place.column + 1 + len(tabs), " ")
    return Fix("Put a space after it", False, (edit,))


def spaces_for_tabs(place: Node) -> Fix | None:
    """A tab has no known width. A key goes under the one above, or into the block that this opens."""
    source = place.source
    line = source.line_text(place.line)
    indentation = _start(_INDENTATION, line)
    if "\t" not in indentation:  # it stands after a dash
        return space_after(Node(source, place.line, len(indentation) + 1))
    if not _STARTS_WITH_SPACE.search(source.text):
        return _two_spaces_for_each_tab(source)
    earlier = (source.line_text(number) for number in range(place.line - 1, 0, -1))
    above = next((text for text in earlier if text.strip()[:1] not in ("", "#")), "")
    opens = _OPENS_BLOCK.fullmatch(above)
    if line[len(indentation) :].startswith("-") and not opens:  # it may belong to any list that is open
        return None
    spaces = " " * (len(_start(_TO_FIRST_KEY, above)) + (2 if opens else 0))
    edits = []
    for number in range(place.line, source.line_count + 1):
        if _start(_INDENTATION, source.line_text(number)) != indentation:
            break
        edits.append(Edit(number, 1, number, len(indentation) + 1, spaces))
    return Fix(f"Indent with {len(spaces)} spaces", False, tuple(edits))


def _two_spaces_for_each_tab(source: Source) -> Fix:
    """For a file that is indented with tabs throughout."""
    indentations = (_start(_INDENTATION, line) for line in source.text.split("\n"))
    edits = (
        Edit(number, 1, number, len(text) + 1, text.replace("\t", "  "))
        for number, text in enumerate(indentations, 1)
        if "\t" in text
    )
    return Fix("Indent with two spaces for each tab", False, tuple(edits))


def without_fence(place: Node) -> Fix | None:
    """Further right, such a line could be part of a text."""
    if not _BARE_FENCE.fullmatch(place.source.line_text(place.line)):
        return None
    end = place.source.position(place.source.offset(Position(place.line + 1, 1)))
    return Fix("Delete this line", True, (Edit(place.line, 1, *end, ""),))


def _start(pattern: re.Pattern[str], line: str) -> str:
    match = pattern.match(line)
    return match[0] if match else ""
