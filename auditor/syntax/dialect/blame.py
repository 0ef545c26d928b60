"""Finding the likely cause when a line does not fit, and saying it plainly. The cause often lies a line earlier."""

import re
from itertools import takewhile

from auditor.syntax.dialect import mending
from auditor.syntax.dialect.builder import Label
from auditor.syntax.dialect.cursor import Cursor, indentation_of
from auditor.syntax.document import RefusalError
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem

_REFUSED = "so the game refuses the file."
_TAB_INDENT = re.compile(r" *(?:- +|-)?(\t)[ \t]*[^ \t#]")
_ODD_SPACE = re.compile("[^#\"']*?([\xa0\u2000-\u200b\u202f\u3000\ufeff])")
_NO_SPACE_AFTER_COLON = re.compile(r" *(?:- +)?[\w.]+(:)[^ ]")
_NO_SPACE_AFTER_DASH = re.compile(r" *(-)[A-Za-z_]")
_CONFLICT_MARK = re.compile(r"(<{7}|={7}|>{7})(?: |$)")
_CODE_FENCE = re.compile(r" *(```|\[/?code\])")
_TEXT_HEADER = re.compile(r"[^#]*[:-] +(?:&\S+ +)?[|>][-+0-9]* *(?:#|$)")


def misaligned(cursor: Cursor) -> RefusalError:
    """The line at the cursor fits no list or block that is open."""
    what = "dash" if cursor.at_token("-") else "line"
    return (
        _typing_slip(cursor, _row_above(cursor), cursor.row)
        or _cut_text(cursor)
        or cursor.refusal(
            f"The indentation of this {what} fits nothing above it, {_REFUSED}",
            "Line it up with its siblings, or check that the line above is complete and in the right column.",
        )
    )


def missing_dash(cursor: Cursor) -> RefusalError:
    return _typing_slip(cursor, cursor.row) or cursor.refusal(
        f"This line stands in the column of a list's dashes but has no dash, {_REFUSED}",
        "Start it with `- `, or indent it like the other keys of its block.",
    )


def not_a_key(cursor: Cursor) -> RefusalError:
    if cursor.at_token("-"):
        message = f"This dash stands in the column of the keys around it, {_REFUSED}"
        help = "Line it up with the other dashes of its list, or add the key that the list belongs to."
        return _typing_slip(cursor, _row_above(cursor)) or cursor.refusal(message, help)
    message = f"This line has no key followed by a colon and a space, {_REFUSED}"
    help = "Write `key: value`, or start the line with `#` if it is a comment."
    return _typing_slip(cursor, cursor.row) or _cut_text(cursor) or cursor.refusal(message, help)


def key_in_text(cursor: Cursor, start: Node) -> RefusalError:
    """Plain text that began at `start` has run into the colon at the cursor."""
    first = cursor.lines[start.line - 1]
    if slip := _typing_slip(cursor, start.line - 1, cursor.row):
        return slip
    if not first[: start.column - 1].strip(" -") and first[start.column - 1].islower():
        message = f"There are keys below this line, but it has no colon followed by a space, {_REFUSED}"
        return RefusalError(start, message, "Write it as `key:` or `key: value`, or check the indentation below it.")
    message = f"This line is indented deeper than the one above it, which already has a value, {_REFUSED}"
    help = "Line it up with its siblings, or check that the line above is complete and in the right column."
    return RefusalError(cursor.place(cursor.indentation), message, help)


def trailing_text(cursor: Cursor) -> RefusalError:
    message = f"There is more text after the end of the value, {_REFUSED}"
    help = 'Remove it, or put the whole value in quotes; inside double quotes, write a quote as `\\"`.'
    return _typing_slip(cursor, cursor.row) or cursor.refusal(message, help)


def report_second_colon(cursor: Cursor) -> None:
    message = "This value holds a colon and a space, so the game reads it as a block, with the keys below it inside."
    _report_misread(cursor, cursor.place(), message, "Put the value in quotes, or start the second key on a new line.")


def report_passed_labels(cursor: Cursor, labels: list[Label]) -> None:
    for label in takewhile(lambda label: label.place.line == cursor.row + 1, reversed(labels)):
        message = f"Between a dash and `[`, the game does not put `{label.text}` on the list but on what follows it."
        _report_misread(cursor, label.place, message, "Write this list with a dash for each value.")


def _report_misread(cursor: Cursor, place: Node, message: str, help: str) -> None:
    cursor.document.problems.append(Problem(place, message, help=help, rule="misread-line"))


def _typing_slip(cursor: Cursor, *rows: int) -> RefusalError | None:
    """A slip on one of these rows that would explain the trouble."""
    slips = (
        (_CONFLICT_MARK, "This line is left over from a merge conflict", "Resolve the conflict and delete its marks."),
        (_CODE_FENCE, "This line only marks code in a forum post or a chat", "Delete it, and the one at the end."),
        (_TAB_INDENT, "This line is indented with a tab", "Indent with spaces only."),
        (_ODD_SPACE, "This character looks like a space or like nothing, but is not", "Delete it and type a space."),
        (_NO_SPACE_AFTER_DASH, "There is no space after this dash", "Put a space after the dash."),
        (_NO_SPACE_AFTER_COLON, "There is no space after this colon", "Put a space after the colon."),
    )
    mends = {
        _CODE_FENCE: mending.without_fence,
        _TAB_INDENT: mending.spaces_for_tabs,
        _ODD_SPACE: mending.ordinary_spaces,
        _NO_SPACE_AFTER_DASH: mending.space_after,
        _NO_SPACE_AFTER_COLON: mending.space_after,
    }
    for pattern, cause, help in slips:
        for row in rows:
            if place := _start_of_run(cursor, row, pattern):
                fix = mends[pattern](place) if pattern in mends else None
                return RefusalError(place, f"{cause}, {_REFUSED}", help, fix=fix)
    return None


def _start_of_run(cursor: Cursor, last: int, pattern: re.Pattern[str]) -> Node | None:
    """The first of the adjoining rows that all have the same slip."""
    place = None
    while last >= 0 and (match := pattern.match(cursor.lines[last])):
        place = Node(cursor.source, last + 1, match.start(1) + 1)
        last -= 1
    return place


def _cut_text(cursor: Cursor) -> RefusalError | None:
    """A comment further left than a script ends the script, and strands the rest of it."""
    above = _row_above(cursor)
    comments = (row for row in range(above + 1, cursor.row) if cursor.lines[row].strip())
    header, first = _text_header(cursor, above)
    row = next((row for row in comments if header and indentation_of(cursor.lines[row]) < first), None)
    if row is None or cursor.indentation < first:
        return None
    place = Node(cursor.source, row + 1, indentation_of(cursor.lines[row]) + 1)
    message = f"This comment stands left of the script or text around it and ends it early, {_REFUSED}"
    return RefusalError(place, message, "Indent the comment like the lines around it.")


def _text_header(cursor: Cursor, last: int) -> tuple[bool, int]:
    """Whether the row lies in text under a `|` or `>`, and how far that text is indented."""
    least = len(cursor.lines[last])
    for line in reversed(cursor.lines[: last + 1]):
        if line.strip() and indentation_of(line) < least:
            if _TEXT_HEADER.match(line):
                return True, least
            least = indentation_of(line)
    return False, 0


def _row_above(cursor: Cursor) -> int:
    """The nearest earlier row that is not empty or a comment."""
    rows = range(cursor.row - 1, -1, -1)
    return next((row for row in rows if cursor.lines[row].strip()[:1] not in ("", "#")), 0)
