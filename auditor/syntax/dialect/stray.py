"""Spaces and tabs that the engine refuses where their meaning is clear. Each is reported and then passed over."""

import re

from auditor.syntax.dialect import text
from auditor.syntax.dialect.cursor import Cursor

_IDLE_TAB = re.compile(r"\t[ \t]*(?:#|$)")
_KEY_WITH_TAB = re.compile(r"[^\s:#]+:(\t[ \t]*)")
_REFUSED = "so the game refuses the file."


def at_idle_tab(cursor: Cursor) -> bool:
    """Whether a tab stands here with nothing after it but a comment."""
    return cursor.match(_IDLE_TAB) is not None


def skip_idle_tab(cursor: Cursor) -> None:
    if not cursor.at_line_start():
        where = f"after the `{cursor.line[: cursor.column].rstrip()[-1:]}`"
    else:
        where = "before this comment" if "#" in cursor.line else "on this empty line"
    cursor.report_stray(cursor.place(), f"There is a tab {where}, {_REFUSED}", "Delete the tab; use only spaces.")
    cursor.column = len(cursor.line)


def at_key_with_tab(cursor: Cursor) -> bool:
    """Whether a key stands here that the engine does not see, because a tab follows its colon."""
    return cursor.match(_KEY_WITH_TAB) is not None and not text.at_plain_key(cursor)


def mend_key_with_tab(cursor: Cursor) -> None:
    if match := cursor.match(_KEY_WITH_TAB):
        start, end = match.span(1)
        message = f"There is a tab after the colon, {_REFUSED}"
        cursor.report_stray(cursor.place(start), message, "Replace the tab with a space.")
        cursor.line = cursor.lines[cursor.row] = cursor.line[:start] + " " * (end - start) + cursor.line[end:]


def check_item_end(cursor: Cursor) -> None:
    """A list entry that ends in a bracket may be followed by a comment, but not by spaces alone."""
    if cursor.char == " " and not cursor.line[cursor.column :].strip(" "):
        message = f"There is a space after the `{cursor.line[cursor.column - 1]}` that ends this list entry, {_REFUSED}"
        cursor.report_stray(cursor.place(), message, "Delete the space at the end of the line.")
