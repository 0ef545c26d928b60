"""Typing slips that are still valid YAML, and that leave several values run together as one piece of text."""

import re
from collections.abc import Iterator
from dataclasses import replace

from auditor.findings import Edit, Fix
from auditor.lint.audit import Audit
from auditor.lint.giving_way import TIGHT_COLON
from auditor.lint.registry import file_rule, pick
from auditor.syntax.dialect.cursor import tidied
from auditor.syntax.dialect.mending import spaces_for_tabs
from auditor.syntax.document import Document
from auditor.syntax.nodes import Node, Scalar
from auditor.syntax.problems import MISREAD_LINE, Problem
from auditor.syntax.spans import value_span

_SEPARATOR = re.compile(r"[,;]?\s+")
_GAP = re.compile(r"(?<=\w);?(?=\s)")
_ID = re.compile(r"[A-Z][A-Z0-9]*_[A-Z0-9_.]*[A-Z0-9]")
_CAPITALS = re.compile(r"[A-Z][A-Z0-9_]+")
_NUMBER = re.compile(r"-?[0-9]*\.?[0-9]+")
_IN_BRACKETS = re.compile(r"[\[,] *\Z")


@file_rule("misread-line", any_yaml=True)
def misread_line(audit: Audit, document: Document) -> Iterator[Problem]:
    for problem in pick("misread-line", document.problems):
        yield replace(problem, explains=MISREAD_LINE)
    if not document.source.name.lower().endswith(".rul"):
        return  # a text for the player may start with a tab
    for phrase in document.phrases:
        if phrase.text.startswith("\t"):
            message = "The game takes this tab for the start of the text, so it does not read what follows as written."
            fix = _without_tab(phrase)
            yield Problem(phrase, message, help="Delete the tab; use only spaces.", explains=MISREAD_LINE, fix=fix)


def _without_tab(phrase: Scalar) -> Fix | None:
    tab = Node(phrase.source, *value_span(phrase).start)
    before = tab.source.line_text(tab.line)[: tab.column - 1]
    return tidied(tab, safe=False) if before.strip() else spaces_for_tabs(tab)


@file_rule("folded-values")
def folded_values(audit: Audit, document: Document) -> Iterator[Problem]:
    for phrase in document.phrases:
        if not phrase.text.startswith("\t") and (problem := _swallowed_lines(phrase) or _missing_commas(phrase)):
            yield problem


def _swallowed_lines(phrase: Scalar) -> Problem | None:
    """One word, and then further lines. Prose and scripts that run over several lines start with more than a word."""
    first, _, rest = " ".join(phrase.text.split()).partition(" ")
    if not rest or not phrase.source.line_text(phrase.line).rstrip().endswith(first):
        return None
    if rest.startswith("- "):
        message = f"The dashed lines below are not a list: the game reads them as more text after `{first}`."
        help = "Add the key that the list belongs to, or line the dashes up with the one above."
    elif TIGHT_COLON.match(rest) or all(_is_name(word) for word in (first, *rest.split())):
        message = f"The game reads the next line as more text after `{first}`, not as a value of its own."
        help = "Look for a missing dash or comma, or a missing space after a colon."
    else:
        return None
    return Problem(phrase, message, help=help, explains=MISREAD_LINE)


def _missing_commas(phrase: Scalar) -> Problem | None:
    words = _SEPARATOR.split(phrase.text.strip())
    start = phrase.column - 1
    in_brackets = _IN_BRACKETS.search(phrase.source.line_text(phrase.line), max(0, start - 80), start)
    if len(words) < 2 or not all(_is_name(word) if in_brackets else _ID.fullmatch(word) for word in words):
        return None
    message = f"The game reads `{words[0]}` and `{words[1]}` as one value."
    help = "Put a comma between them." if in_brackets else "Write a list as `[A, B]`, or with a dash for each value."
    fix = _with_commas(phrase) if in_brackets else None
    return Problem(phrase, message, help=help, explains=MISREAD_LINE, fix=fix)


def _with_commas(phrase: Scalar) -> Fix:
    span = value_span(phrase)
    text = _GAP.sub(",", span.text)
    return Fix("Put commas between the values", False, (Edit(*span.start, *span.end, text),))


def _is_name(word: str) -> bool:
    return bool(_CAPITALS.fullmatch(word) or _NUMBER.fullmatch(word))
